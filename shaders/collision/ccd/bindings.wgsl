// The buffers of the two kernels of continuous collision detection (CCD).

//#import collision/counters
//#import collision/types
//#import common/types

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> incident_leaves: array<u32>;
@group(0) @binding(3) var<storage, read_write> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> bvh_nodes: array<atomic<i32>>;
@group(0) @binding(6) var<storage, read_write> counters: Counters;
@group(0) @binding(7) var<storage, read_write> particles: array<Particle>;
