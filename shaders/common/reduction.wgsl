// Shared by the kernels that give each cloth one workgroup: sums, and the tree of nodes.

//#import common/types

override CLOTH_THREADS: u32 = 256u;

// Not sized by the override, which naga fails on in some modules.
var<workgroup> cloth_terms: array<vec4f, 256>;

// Every thread must call it, and every thread gets the sum. Its order is fixed, so runs repeat exactly.
fn cloth_sum(term: vec4f, thread: u32) -> vec4f {
    cloth_terms[thread] = term;
    workgroupBarrier();
    for (var half = CLOTH_THREADS / 2u; half > 0u; half /= 2u) {
        if thread < half {
            cloth_terms[thread] += cloth_terms[thread + half];
        }
        workgroupBarrier();
    }
    let sum = cloth_terms[0];
    workgroupBarrier();
    return sum;
}

var<workgroup> shared_words: vec2u;

// Every thread must call it, with the same words. What it returns may steer barriers.
fn uniform_pair(words: vec2u, thread: u32) -> vec2u {
    if thread == 0u {
        shared_words = words;
    }
    return workgroupUniformLoad(&shared_words);
}

fn uniformly(word: u32, thread: u32) -> u32 {
    return uniform_pair(vec2u(word), thread).x;
}

// A cloth's nodes lie level after level, clusters first and the root last.
struct Level {
    first: u32,
    count: u32,
}

fn cluster_level(setup: ClothSetup) -> Level {
    return Level(setup.first_aggregate, (setup.vertex_count + CLUSTER_VERTICES - 1u) / CLUSTER_VERTICES);
}

fn uniform_level(level: Level, thread: u32) -> Level {
    let words = uniform_pair(vec2u(level.first, level.count), thread);
    return Level(words.x, words.y);
}

fn level_above(level: Level) -> Level {
    return Level(level.first + level.count, (level.count + 3u) / 4u);
}

// The first and the end of the nodes on `below` that belong to this node of the level above.
fn children(below: Level, parent: u32) -> vec2u {
    return below.first + min(vec2u(4u * parent, 4u * parent + 4u), vec2u(below.count));
}
