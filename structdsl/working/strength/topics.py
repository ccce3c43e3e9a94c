"""How each question about a real column is written about."""

from __future__ import annotations

from structdsl.working.strength import capacity, second_order, twisting
from structdsl.working.topics import Label, Topic

SECOND_ORDER = Topic(second_order.labels, second_order.explain, second_order.asked, second_order.setting)
PERRY = Topic(
    lambda *_: [Label("the Perry–Robertson load at first yield", ("P_f", "P_PR", "P_f2"))],
    capacity.explain_perry,
    setting=capacity.state_material,
)
TANGENT = Topic(
    lambda *_: [Label("the tangent-modulus load", ("P_t", "P_tm", "P_t2"))],
    capacity.explain_tangent,
    setting=capacity.state_material,
)
FLEXURAL = Topic(twisting.flexural_labels, twisting.explain)
TORSIONAL = Topic(twisting.torsional_labels, twisting.explain)
MODES = Topic(twisting.modes_labels, twisting.explain)
