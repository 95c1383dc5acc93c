// The counters and work lists of a substep's contact.

//#import common/uniforms

const COUNT_CONTACTS = 0u;
const COUNT_CROSSINGS = 1u;
const COUNT_QUEUED_LEAVES = 2u;
const COUNT_QUEUED_POINTS = 3u;
const COUNT_FORCED = 4u;
const COUNT_SLEEPERS = 5u;
// These outlast the substep.
const COUNT_MAX_CONTACTS = 6u;
const COUNT_OVERFLOWED_STEPS = 7u;
const COUNT_FORCED_STEPS = 8u;
const COUNT_IGNORED_VERTICES = 9u;
// The first two counts, from before all cloth fell asleep.
const COUNT_WHEN_AWAKE = 10u;
const COUNTER_COUNT = 16u;

struct Counters {
    counts: array<atomic<u32>, COUNTER_COUNT>,
    // Room for each cloth leaf, then for each cloth point.
    queue: array<u32>,
}

// None if they did not all fit, since which were left out would differ from run to run.
fn usable_contacts() -> u32 {
    let count = atomicLoad(&counters.counts[COUNT_CONTACTS]);
    return select(0u, count, count <= substep.contact_capacity);
}
