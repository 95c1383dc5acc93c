// The buffers of the safety net's three kernels.

@group(0) @binding(0) var<storage> surfaces: array<Surface>;
@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> stars: array<u32>;
@group(0) @binding(3) var<storage, read_write> points: array<Point>;
@group(0) @binding(4) var<storage, read_write> marks: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> bounds: array<atomic<i32>>;
@group(0) @binding(6) var<storage, read_write> ledger: Ledger;
@group(0) @binding(7) var<storage, read_write> particles: array<Particle>;
