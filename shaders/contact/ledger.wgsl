// The counters and work lists of a substep's contact.

const COUNT_CONTACTS = 0u;
const COUNT_CROSSINGS = 1u;
const COUNT_QUEUED_LEAVES = 2u;
const COUNT_QUEUED_POINTS = 3u;
const COUNT_FORCED = 4u;
// These outlast the substep.
const COUNT_MOST_CONTACTS = 5u;
const COUNT_OVERFLOWED_STEPS = 6u;
const COUNT_FORCED_STEPS = 7u;
const COUNT_IGNORED_VERTICES = 8u;
const LEDGER_COUNTS = 16u;

struct Ledger {
    counts: array<atomic<u32>, LEDGER_COUNTS>,
    // Room for each cloth leaf, then for each cloth point.
    queue: array<u32>,
}

// None if they did not all fit, since which were left out would differ from run to run.
fn usable_contacts() -> u32 {
    let count = atomicLoad(&ledger.counts[COUNT_CONTACTS]);
    return select(0u, count, count <= substep.contact_capacity);
}
