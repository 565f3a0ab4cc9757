typedef int seconds; /* The builder replaces it. */

struct version { int major; int minor; };

union label switch (int kind) {
case KIND_PLAIN: char letter;
case KIND_NAMED: string name<>;
};

struct record {
    uuid_t id;
    seconds age;
    label tags<MAX_TAGS>;
};
