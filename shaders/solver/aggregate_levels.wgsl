// The levels of a cloth's aggregates. The lowest has one for each cluster, and each level above joins four into one.

//#import common/reduction
//#import common/types

// A range of `aggregates`. A cloth's levels are stored one after another, clusters first and the root last.
struct Level {
    first: u32,
    count: u32,
}

fn cluster_level(setup: ClothSetup) -> Level {
    return Level(setup.first_aggregate, (setup.vertex_count + CLUSTER_VERTICES - 1u) / CLUSTER_VERTICES);
}

fn make_uniform_level(level: Level, thread: u32) -> Level {
    let words = make_uniform_pair(vec2u(level.first, level.count), thread);
    return Level(words.x, words.y);
}

fn level_above(level: Level) -> Level {
    return Level(level.first + level.count, (level.count + 3u) / 4u);
}

// As `level_above`, but empty above the root.
fn next_level(level: Level) -> Level {
    return Level(level_above(level).first, select(0u, level_above(level).count, level.count > 1u));
}

// The range of aggregates on `below` that belong to aggregate number `parent` of the level above.
fn children(below: Level, parent: u32) -> vec2u {
    return below.first + min(vec2u(4u * parent, 4u * parent + 4u), vec2u(below.count));
}
