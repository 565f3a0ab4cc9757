const assert = require("node:assert");
const fs = require("node:fs");
const borsh = require("borsh");

const schema = require("./wallet.json");

const order = {
  id: 2n ** 64n - 2n,
  customer: "Zoë",
  paid: true,
  delta: -2,
  weight: 1.5,
  total: (3n << 64n) + 4n,
  digest: [1, 2, 255],
  blob: [9, 8],
  note: "hi",
  coupon: null,
  stock: new Map([["bolt", 70], ["nut", 7]]),
  tags: new Set([5, 300]),
  state: { Shipped: {} },
  moves: [{ Stay: {} }, { By: -5n }, { To: { x: 1, y: -1 } }, { Swap: { 0: 200, 1: 4 } }],
  pair: { left: 6, right: "six" },
  corners: [{ 0: -1, 1: 2 }, { 0: 3, 1: -4 }],
};
const ours = { order, limit: { some: null }, level: { High: {} }, outcome: { Ok: 1 }, nothing: {} };

assert.deepStrictEqual(borsh.deserialize(schema, fs.readFileSync(0)), ours);
process.stdout.write(borsh.serialize(schema, ours));
