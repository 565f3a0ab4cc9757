#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "shipment.h"

static void check(const Shipment *shipment) {
    const Order *order = &shipment->order;
    assert(order->id == UINT64_MAX - 1 && !strcmp(order->customer, "Zoë") && order->paid);
    assert(order->delta == -2 && order->weight == 1.5);
    assert(order->total.high == 3 && order->total.low == 4);
    assert(!memcmp(order->digest, "\1\2\377", 3));
    assert(order->blob.blob_len == 2 && order->blob.blob_val[1] == 8);
    assert(!strcmp(*order->note, "hi") && !order->coupon);
    assert(order->stock.stock_len == 2 && !strcmp(order->stock.stock_val[1].key, "nut"));
    assert(order->tags.tags_val[1] == 300 && order->state == State_Shipped);
    const Move *moves = order->moves.moves_val;
    assert(order->moves.moves_len == 4 && moves[0].kind == Move_Stay && moves[1].Move_u.by == -5);
    assert(moves[2].Move_u.to.y == -1 && moves[3].Move_u.swap.v0 == 200);
    assert(!strcmp(order->pair.right, "six") && order->corners[1].v1 == -4);
    assert(shipment->tree.children.children_val[0].value == 2);
}

int main(void) {
    XDR xdr;
    Shipment theirs = {0};
    xdrstdio_create(&xdr, stdin, XDR_DECODE);
    assert(xdr_Shipment(&xdr, &theirs) && getchar() == EOF);
    check(&theirs);

    Move moves[] = {
        {Move_Stay},
        {Move_By, {.by = -5}},
        {Move_To, {.to = {1, -1}}},
        {Move_Swap, {.swap = {200, 4}}},
    };
    Order order = {
        .id = UINT64_MAX - 1,
        .customer = "Zoë",
        .paid = TRUE,
        .delta = -2,
        .weight = 1.5,
        .total = {3, 4},
        .digest = "\1\2\377",
        .blob = {2, "\11\10"},
        .note = &(Order_note){"hi"},
        .stock = {2, (Order_stock[]){{"bolt", 70}, {"nut", 7}}},
        .tags = {2, (u_short[]){5, 300}},
        .state = State_Shipped,
        .moves = {4, moves},
        .pair = {6, "six"},
        .corners = {{-1, 2}, {3, -4}},
    };
    Shipment ours = {order, {1, {1, &(Tree){2}}}};
    xdrstdio_create(&xdr, stdout, XDR_ENCODE);
    return !xdr_Shipment(&xdr, &ours);
}
