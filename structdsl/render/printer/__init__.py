"""Mathematics as engineers write it. `layout` arranges an expression in boxes; `latex` and `plain` spell them."""
