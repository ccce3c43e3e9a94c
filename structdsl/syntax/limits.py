"""The sizes beyond which input is refused as not meant. docs/language.md lists them."""

FILE_CHARACTERS = 500_000
NESTING = 120  # operations one within another, in one expression
BRACKETS = 30  # one within another, counting those of definitions that are put in
DIGITS = 60  # as written, in one number
POWER_OF_TEN = 100  # of any number, written or worked out
EXPONENT = 50
EXPRESSION_SIZE = 5_000  # numbers and names, once definitions are put in
MEMBERS = 2_000
DEGREE = 12  # of a trial polynomial
VARIED_VALUES = 1_000  # on one `vary` line
ERRORS_SHOWN = 20
