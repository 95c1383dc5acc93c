// The counters and work queues of a substep's collision handling.

//#import common/uniforms
// Expects from the kernel: counters.

const COUNT_CONTACTS = 0u;
const COUNT_CROSSINGS = 1u;
const COUNT_QUEUED_LEAVES = 2u;
const COUNT_QUEUED_POINTS = 3u;
// Nonzero if CCD met a collision that it could not resolve.
const COUNT_FORCED = 4u;
const COUNT_SLEEPERS = 5u;
// The counts from here on outlast the substep.
const COUNT_MAX_CONTACTS = 6u;
const COUNT_OVERFLOWED_STEPS = 7u;
const COUNT_FORCED_STEPS = 8u;
const COUNT_IGNORED_VERTICES = 9u;
// Two words: the numbers of contacts and crossings from before all cloth fell asleep.
const COUNT_WHEN_AWAKE = 10u;
const COUNTER_COUNT = 16u;

struct Counters {
    counts: array<atomic<u32>, COUNTER_COUNT>,
    // The CCD queues: room for each cloth leaf, then for each cloth point.
    queue: array<u32>,
}

// The number of contacts, or zero if they did not all fit, since which were left out would differ from run to run.
fn usable_contacts() -> u32 {
    let count = atomicLoad(&counters.counts[COUNT_CONTACTS]);
    return select(0u, count, count <= substep.contact_capacity);
}
