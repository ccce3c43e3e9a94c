"""The LaTeX commands that we know, and what each one is in Typst."""

import unicodedata


def escaped(text: str) -> str:
    """Every character by its number, so that none can be read as Typst's syntax."""
    return "".join(f"\\u{{{ord(character):x}}}" for character in text)


def _pairs(table: str) -> dict[str, str]:
    words = table.split()
    return dict(zip(words[::2], words[1::2], strict=True))


_GREEK = _pairs(
    """alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ varkappa ϰ
    lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ
    chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω"""
)
RELATIONS = _pairs(
    """le ≤ leq ≤ ge ≥ geq ≥ leqslant ⩽ geqslant ⩾ lt < gt > ne ≠ neq ≠ ll ≪ gg ≫ approx ≈ sim ∼ simeq ≃ cong ≅ equiv ≡
    propto ∝ doteq ≐ triangleq ≜ coloneqq ≔ lesssim ≲ gtrsim ≳ in ∈ notin ∉ ni ∋ subset ⊂ subseteq ⊆ supset ⊃
    supseteq ⊇ perp ⟂ parallel ∥ mid ∣ to → rightarrow → leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐
    Leftrightarrow ⇔ implies ⟹ impliedby ⟸ iff ⟺ longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷
    Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺ mapsto ↦ uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑
    Downarrow ⇓ nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖ circlearrowleft ↺ circlearrowright ↻ curvearrowleft ↶
    curvearrowright ↷ therefore ∴ because ∵ nleq ≰ ngeq ≱ nparallel ∦ longmapsto ⟼ hookrightarrow ↪
    rightleftharpoons ⇌ Updownarrow ⇕ asymp ≍ approxeq ≊ lessgtr ≶ gtrless ≷"""
)
_SIGNS = _pairs(
    r"""pm ± mp ∓ times × cdot ⋅ div ÷ ast ∗ star ⋆ circ ∘ bullet ∙ oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙ cup ∪ cap ∩
    wedge ∧ land ∧ vee ∨ lor ∨ setminus ∖ neg ¬ sum ∑ prod ∏ int ∫ iint ∬ iiint ∭ oint ∮ bigcup ⋃ bigcap ⋂
    partial ∂ nabla ∇ infty ∞ ell ℓ hbar ℏ Re ℜ Im ℑ imath ı jmath ȷ prime ′ degree ° angle ∠ measuredangle ∡
    triangle △ square □ Box □ top ⊤ bot ⊥ forall ∀ exists ∃ emptyset ∅ varnothing ⌀ checkmark ✓ dagger † ldots …
    dots … dotsc … cdots ⋯ dotsb ⋯ vdots ⋮ ddots ⋱ pounds £ diamond ⋄ lozenge ◊ blacksquare ■ triangledown ▽
    bigtriangleup △ bigtriangledown ▽ blacktriangle ▲ ddagger ‡ diameter ⌀ % % $ $ # # & & _ _"""
)
_BRACKETS = _pairs(
    r"""{ { } } lbrace { rbrace } lbrack [ rbrack ] langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ vert | lvert |
    rvert | | ‖ Vert ‖ lVert ‖ rVert ‖ backslash \ """
)
CHARACTERS = {**_GREEK, **RELATIONS, **_SIGNS, **_BRACKETS}
DELIMITERS = {*_BRACKETS.values(), *"()[]/.<>↑↓"}

_FUNCTIONS = "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp ln log lg arg deg dim ker"
_WITH_LIMITS = "lim max min sup inf det gcd limsup liminf Pr"
UNUSUAL_FUNCTIONS = ("cosec", "sech", "csch", "cosech", "arccot", "arsinh", "arcosh", "artanh", "sgn", "tr", "diag")
"""LaTeX itself lacks these."""
_SPACES = {",": 3, "thinspace": 3, ":": 4, ">": 4, ";": 5, "!": -3, " ": 6, "\n": 6, "enspace": 9}
_SPACES |= {"quad": 18, "qquad": 36, "nonumber": 0, "notag": 0, "allowbreak": 0}
_SPACES |= {"medspace": 4, "thickspace": 5, "negthinspace": -3}

NOTHING = "nothing()"

SYMBOLS = {
    **{name: escaped(character) for name, character in CHARACTERS.items()},
    **{f"var{name}": f"italic({escaped(letter)})" for name, letter in _GREEK.items() if name[0].isupper()},
    **{name: f'op(#"{name}")' for name in (*_FUNCTIONS.split(), *UNUSUAL_FUNCTIONS)},
    **{name: f'op(#"{name}",limits:#true)' for name in _WITH_LIMITS.split()},
    **{name: f"gap(#({eighteenths / 18:.3f}em))" for name, eighteenths in _SPACES.items()},
    **{name: f'class("opening",{escaped(_BRACKETS[name])})' for name in ("lvert", "lVert")},
    **{name: f'class("closing",{escaped(_BRACKETS[name])})' for name in ("rvert", "rVert")},
    **{name: f'class("relation",{escaped(RELATIONS[name])})' for name in ("therefore", "because")},
    "colon": f'class("punctuation",{escaped(":")})',
    "bmod": 'class("binary",upright(#"mod"))',
    "mathstrut": f"strut({escaped('(')})",
}

TYPED = {
    "-": escaped("−"),
    "*": escaped("∗"),
    "·": escaped("⋅"),
    "µ": escaped("μ"),
    "~": SYMBOLS[" "],
    **{character: f'class("normal",{escaped(character)})' for character in "|/."},
}
"""Characters that are not set just as they are typed."""

_ACCENTS = _pairs(
    """hat CIRCUMFLEX_ACCENT widehat CIRCUMFLEX_ACCENT tilde TILDE widetilde TILDE bar MACRON dot DOT_ABOVE
    ddot DIAERESIS dddot THREE_DOTS_ABOVE vec RIGHT_ARROW_ABOVE overrightarrow RIGHT_ARROW_ABOVE check CARON
    overleftarrow LEFT_ARROW_ABOVE breve BREVE acute ACUTE_ACCENT grave GRAVE_ACCENT mathring RING_ABOVE"""
)
_CLASSES = _pairs(
    "mathord normal mathbin binary mathrel relation mathop large mathopen opening mathclose closing "
    "mathpunct punctuation"
)

UNARY = {
    **{
        name: f'accent(@,#"{escaped(unicodedata.lookup("COMBINING " + mark.replace("_", " ")))}")'
        for name, mark in _ACCENTS.items()
    },
    **{name: f'class("{kind}",@)' for name, kind in _CLASSES.items()},
    **_pairs(
        """sqrt sqrt(@) mathrm upright(@) mathit italic(@) mathbf bold(upright(@)) boldsymbol bold(@) bm bold(@)
        mathsf sans(upright(@)) mathtt mono(upright(@)) mathcal cal(@) mathscr scr(@) mathbb bb(@) mathfrak frak(@)
        operatorname op(upright(@)) operatorname* op(upright(@),limits:#true) overline overline(@)
        underline underline(@) underbrace limits(underbrace(@)) overbrace limits(overbrace(@)) boxed boxed(@)
        cancel cancel(@) not class("relation",cancel(@,angle:#20deg)) phantom unseen(@) vphantom strut(@)
        hphantom unseen(@) pmb bold(@) mathnormal italic(@) smash @ xrightarrow yields(@) pmod modulo(@)"""
    ),
}
"""`@` marks the place of each argument."""

BINARY = _pairs(
    """frac frac(@,@) dfrac display(frac(@,@)) cfrac display(frac(@,@)) tfrac inline(frac(@,@)) binom binom(@,@)
    dbinom display(binom(@,@)) tbinom inline(binom(@,@)) overset above(@,@) stackrel above(@,@) underset below(@,@)"""
)

SWITCHES = _pairs(
    """displaystyle display(@) textstyle inline(@) scriptstyle script(@) scriptscriptstyle sscript(@) rm upright(@)
    bf bold(upright(@)) it italic(@) cal cal(@)"""
)
"""Each acts on the rest of its group."""

SIZES = {
    f"{name}{side}": (size, kind)
    for name, size in {"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3.0}.items()
    for side, kind in {"": "normal", "l": "opening", "r": "closing", "m": "relation"}.items()
}

TEXT_STYLES = _pairs("textit italic(@) emph italic(@) textbf bold(upright(@)) textsf sans(upright(@)) texttt mono(@)")

COLOURS = _pairs(
    """black 000000 blue 0000ff brown bf8040 cyan 00aeef darkgray 404040 gray 808080 green 00a000 lightgray bfbfbf
    magenta ec008c olive 808000 orange ff8000 pink ffbfbf purple bf0040 red ff0000 teal 008080 violet 800080
    white ffffff yellow ffd700"""
)
"""The names that both LaTeX and a browser know."""

MATRICES = {
    **dict.fromkeys(("matrix", "smallmatrix", "array"), (".", ".")),
    "pmatrix": ("(", ")"),
    "bmatrix": ("[", "]"),
    "Bmatrix": (r"\{", r"\}"),
    "vmatrix": ("|", "|"),
    "Vmatrix": (r"\|", r"\|"),
    "cases": (r"\{", "."),
    "dcases": (r"\{", "."),
    "rcases": (".", r"\}"),
}
"""Environments of rows and columns, with their brackets in LaTeX."""

NUMBERED = {"equation", "align", "alignat", "flalign", "gather", "multline", "eqnarray"}
DISPLAYS = {*NUMBERED, *(f"{name}*" for name in NUMBERED), "displaymath"}
"""Environments that stand by themselves in prose."""

ALIGNMENTS = {*DISPLAYS, "aligned", "alignedat", "split", "gathered"}

KINDS = {
    **dict.fromkeys(SYMBOLS, "SYMBOL"),
    **dict.fromkeys(UNARY, "UNARY"),
    **dict.fromkeys(BINARY, "BINARY"),
    **dict.fromkeys(SWITCHES, "SWITCH"),
    **dict.fromkeys((*SIZES, "middle"), "SIZED"),
    **_pairs("left LEFT right RIGHT limits LIMITS nolimits LIMITS over OVER hline RULE substack STACK"),
}
"""The terminal of the grammar that each command is."""

PRELUDE = """
#let nothing() = math.class("normal", box())
#let gap(width) = h(width)
#let unseen(body) = hide(body)
#let strut(body) = box(width: 0pt, hide($body$))
#let above(note, base) = math.attach(math.limits(base), t: note)
#let below(note, base) = math.attach(math.limits(base), b: note)
#let tinted(colour, body) = text(fill: rgb(colour), body)
#let yields(note) = math.attach(math.limits(math.stretch(sym.arrow.r, size: 100% + 0.6em)), t: note)
#let modulo(body) = $quad (mod body)$
#let ruled(sides, across, down, ..cells) = {
  let level(row) = box(width: 0pt, hide(box(width: 9999pt, $(#row.join())$)))
  box(baseline: (at: horizon, shift: -0.25em), grid(
    columns: sides.len(), align: sides, inset: (x: 0.5em, y: 0.2em),
    ..across.map(y => grid.hline(y: y, stroke: 0.4pt)), ..down.map(x => grid.vline(x: x, stroke: 0.4pt)),
    ..cells.pos().chunks(sides.len()).map(row => row.map(cell => level(row) + box($cell$))).flatten(),
  ))
}
#let boxed(body) = box(stroke: 0.45pt, inset: 3pt, $display(body)$)
"""
"""The Typst functions that the tables above call, beyond Typst's own."""
