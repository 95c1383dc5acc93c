// The counters and work queues of a substep's collision handling.

//#import common/uniforms
// Expects from the kernel: counters.

const COUNT_CONTACTS = 0u;
const COUNT_CROSSINGS = 1u;
// Three words: the lengths of CCD's queues, in turn. A half-round reads one, fills the next, and zeroes the third.
const COUNT_QUEUED = 2u;
// Nonzero if CCD met a collision that it could not resolve.
const COUNT_FORCED = 5u;
const COUNT_SLEEPERS = 6u;
// The entries of `contacts` that were asked for. A candidate pair that gets no contact leaves its entry empty.
const COUNT_ENTRIES = 7u;
// The counts from here on outlast the substep.
const COUNT_MAX_CONTACTS = 8u;
const COUNT_OVERFLOWED_STEPS = 9u;
const COUNT_FORCED_STEPS = 10u;
const COUNT_IGNORED_VERTICES = 11u;
// Two words: the numbers of contacts and crossings from before all cloth fell asleep.
const COUNT_WHEN_AWAKE = 12u;
const COUNTER_COUNT = 16u;

struct Counters {
    counts: array<atomic<u32>, COUNTER_COUNT>,
    // The CCD queues: room for each leaf that can be queued, then for each cloth point.
    queue: array<u32>,
}

// The count of a half-round's queue. Round r of CCD tests leaves in half-round 2r - 1, and corrects points in 2r.
fn queue_count(half_round: u32) -> u32 {
    return COUNT_QUEUED + half_round % 3u;
}

// The number of entries. If they did not all fit, only the reserved ones count, since which were left out would differ
// from run to run.
fn usable_contacts() -> u32 {
    let count = atomicLoad(&counters.counts[COUNT_ENTRIES]);
    return select(substep.reserved_contacts, count, count <= substep.contact_capacity);
}

// Where the queue of points starts. Only a world with bodies queues leaves of colliders.
fn first_queued_point() -> u32 {
    return select(substep.cloth_leaves, substep.leaf_count, HAS_BODIES);
}
