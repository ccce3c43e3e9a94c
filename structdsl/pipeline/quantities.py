"""The one table of quantities: for each kind of query, its solver, its cross-check and its working."""

from __future__ import annotations

from importlib import import_module

from structdsl.model.problem import Draw, Problem
from structdsl.model.queries import Formula, Limit, Optimum, Query, Root
from structdsl.model.strength import OnFoundation
from structdsl.pipeline.tables.entries import Quantity

# The module of the model that holds a query, and the module of the table that holds its entry.
_SUBJECTS = {
    "queries": "statics",
    "section": "sections",
    "stability": "stability",
    "strength": "strength",
    "energy": "energy",
}


def quantity_of(query: Query) -> Quantity:
    """Only the subject that is asked about is imported."""
    kind = type(query)
    subject = "general" if kind in (Formula, Root, Optimum, Limit) else _SUBJECTS[kind.__module__.rpartition(".")[2]]
    return import_module(f"structdsl.pipeline.tables.{subject}").QUANTITIES[kind]


def needs_statics(problem: Problem) -> bool:
    """Whether the report works through the linear statics of the structure."""
    asked = [find.query for find in problem.finds if not isinstance(find.query, Formula | Root | Optimum | Limit)]
    drawn = any(isinstance(request, Draw) for request in problem.requests)
    drawn &= not any(isinstance(query, OnFoundation) for query in asked)
    return problem.structure is not None and (drawn or not asked or any(quantity_of(query).linear for query in asked))
