/*
 * As much of NFS version 3 and its MOUNT protocol as it takes to list a directory.
 * The layouts and numbers are those of RFC 1813.
 */

const MAX_HANDLE = 64;
const MAX_PATH = 1024;

/* What the server knows a file by. */
typedef opaque handle<MAX_HANDLE>;
typedef string path<MAX_PATH>;

enum status {
    STATUS_OK = 0,
    STATUS_NO_ENTRY = 2,
    STATUS_NOT_A_DIRECTORY = 20,
    STATUS_STALE = 70,
    STATUS_TOO_SMALL = 10005
};

enum file_type { REGULAR = 1, DIRECTORY, BLOCK, CHARACTER, LINK, SOCKET, FIFO };

struct time {
    unsigned seconds;
    unsigned nanoseconds;
};

struct attributes {
    file_type type;
    unsigned mode;
    unsigned links;
    unsigned uid;
    unsigned gid;
    unsigned hyper size;
    unsigned hyper used;
    unsigned device[2];
    unsigned hyper file_system;
    unsigned hyper file_id;
    time accessed;
    time modified;
    time changed;
};

union getattr_result switch (status status) {
case STATUS_OK:
    attributes attributes;
default:
    void;
};

struct transfer_sizes {
    unsigned max;
    unsigned preferred;
    unsigned multiple;
};

struct file_system_info {
    attributes *root;
    transfer_sizes read;
    transfer_sizes write;
    unsigned preferred_listing_size;
    unsigned hyper max_file_size;
    time clock_step;
    unsigned properties;
};

union fsinfo_result switch (status status) {
case STATUS_OK:
    file_system_info info;
default:
    attributes *root;
};

struct readdirplus_args {
    handle directory;
    unsigned hyper cookie; /* That of the last entry so far, or 0. */
    opaque verifier[8];
    unsigned max_name_bytes;
    unsigned max_reply_bytes;
};

struct entry {
    unsigned hyper file_id;
    string name<>;
    unsigned hyper cookie;
    attributes *attributes;
    handle *handle;
    entry *next;
};

struct listing {
    attributes *directory;
    opaque verifier[8];
    entry *entries;
    bool is_complete;
};

union readdirplus_result switch (status status) {
case STATUS_OK:
    listing listing;
default:
    attributes *directory;
};

program NFS {
    version NFS_V3 {
        getattr_result NFS_GETATTR(handle) = 1;
        readdirplus_result NFS_READDIRPLUS(readdirplus_args) = 17;
        fsinfo_result NFS_FSINFO(handle) = 19;
    } = 3;
} = 100003;

struct mounted {
    handle root;
    int auth_flavors<>;
};

union mount_result switch (status status) {
case STATUS_OK:
    mounted mounted;
default:
    void;
};

struct group {
    string name<255>;
    group *next;
};

struct export {
    path directory;
    group *groups;
    export *next;
};
typedef export *exports;

program MOUNT {
    version MOUNT_V3 {
        mount_result MOUNT_MNT(path) = 1;
        exports MOUNT_EXPORT(void) = 5;
    } = 3;
} = 100005;
