// Sorts a list of contacts, so that sums over it have a fixed order.

//#import collision/response/adjacency
//#import common/types
// Expects from the kernel: contacts.

// Contacts with equal keys came from one thread, so their indices are in the order in which it found them.
fn precedes(a: u32, b: u32) -> bool {
    let keys = vec2u(contacts[a / 4u].key, contacts[b / 4u].key);
    return keys.x < keys.y || (keys.x == keys.y && a < b);
}

fn set_next(link: u32, next: u32) {
    contacts[link / 4u].next[link % 4u] = next;
}

fn merge_lists(first: u32, second: u32) -> u32 {
    var lists = vec2u(first, second);
    var head = NONE;
    var tail = NONE;
    while lists.x != NONE {
        if lists.y != NONE && precedes(lists.y, lists.x) {
            lists = lists.yx;
        }
        if tail == NONE {
            head = lists.x;
        } else {
            set_next(tail, lists.x);
        }
        tail = lists.x;
        lists.x = select(next_link(tail), NONE, lists.y == NONE);
    }
    if tail == NONE {
        return lists.y;
    }
    if lists.y != NONE {
        set_next(tail, lists.y);
    }
    return head;
}

// A bottom-up merge sort, since a coarse cloth's vertex can have thousands of contacts with a fine mesh. Each bit of
// `count` stands for a sorted run of that length, as in a binary counter.
fn sort_list(unsorted: u32) -> u32 {
    var runs: array<u32, 24>;
    var count = 0u;
    for (var link = unsorted; link != NONE; count++) {
        var run = link;
        link = next_link(link);
        set_next(run, NONE);
        var level = 0u;
        for (; ((count >> level) & 1u) != 0u; level++) {
            run = merge_lists(runs[level], run);
        }
        runs[level] = run;
    }
    var head = NONE;
    for (; count != 0u; count &= count - 1u) {
        head = merge_lists(runs[countTrailingZeros(count)], head);
    }
    return head;
}
