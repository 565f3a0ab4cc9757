struct n { unsigned g[2]; struct n *next; };
struct by_value { n first; n several<>; };

typedef struct body *through_typedef;
struct body { int value; through_typedef next; };
typedef body renamed;
struct uses_renamed { renamed *list; };

/* The three forms of RFC 1014 and RFC 4506. */
struct *starred { int value; starred next; };
union by_union switch (bool more) {
case TRUE:
    struct { int value; by_union next; } element;
case FALSE:
    void;
};
struct by_array_node { int value; by_array_node next<1>; };
typedef by_array_node by_array<1>;

struct link_first { link_first *next; int value; };
typedef link_first *backwards;
struct middle { int before; middle *next; int after; };
struct holds_middle { middle first; };

struct folder { folder *children; folder *next; };
typedef folder *folders;

program LISTS { version LISTS_V1 { body *ECHO(body) = 1; } = 1; } = 1;
