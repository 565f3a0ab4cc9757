import sys

import serde_types as st
from shipment import *

order = Order(
    id=Id(2**64 - 2),
    customer="Zoë",
    paid=True,
    delta=-2,
    weight=1.5,
    total=st.uint128((3 << 64) + 4),
    digest=(1, 2, 255),
    blob=b"\x09\x08",
    note="hi",
    coupon=None,
    stock={"bolt": 70, "nut": 7},
    tags=[5, 300],
    state=State__Shipped(),
    moves=[Move__Stay(), Move__By(-5), Move__To(x=1, y=-1), Move__Swap((200, 4))],
    pair=Pair_u8_String(left=6, right="six"),
    corners=((-1, 2), (3, -4)),
)
ours = Shipment(order=order, tree=Tree(value=1, children=[Tree(value=2, children=[])]))

theirs = Shipment.bincode_deserialize(sys.stdin.buffer.read())
assert theirs == ours, theirs
sys.stdout.buffer.write(ours.bincode_serialize())
