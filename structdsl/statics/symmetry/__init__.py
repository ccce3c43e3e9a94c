"""A symmetrical structure as the sum of a symmetric and an antisymmetric case, each solved on one half."""
