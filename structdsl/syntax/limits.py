"""The sizes beyond which input is refused as not meant. docs/language.md lists them."""

FILE_CHARACTERS = 500_000
TOKENS = 50_000  # words, numbers and signs in a file; a piece of prose is one
NAME_LETTERS = 100
NESTING = 120  # operations one within another, in one expression
BRACKETS = 30  # one within another, counting those of definitions that are put in
DIGITS = 60  # as written, in one number
POWER_OF_TEN = 100  # of any number, written or worked out
EXPONENT = 50
UNIT_FACTORS = 10
EXPRESSION_SIZE = 5_000  # numbers and names, once definitions are put in
PROBLEMS = 500
MEMBERS = 2_000
LENGTH = 10**9  # in the working unit; nor is a size of a section less than its inverse
LENGTH_RATIO = 1_000_000  # of the longest member to the shortest
WALLS = 500
DEGREE = 12  # of a trial polynomial
VARIED_VALUES = 1_000  # on one `vary` line
VARIANTS = 2_000
PROSE_CHARACTERS = 20_000  # between one pair of quotes
FORMULA_CHARACTERS = 5_000  # of an author's LaTeX, with its own commands put in
FORMULA_BRACES = 40  # one within another
INCLUDED_BYTES = 20_000_000  # of a file that a handout names
ERRORS_SHOWN = 20
