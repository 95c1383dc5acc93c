// Finds the virtual particles on each edge of refined cloth, at the substep's start.

//#import collision/refinement/taut_path
//#import collision/types
//#import common/math
//#import common/types
//#import tuning/collision

@group(0) @binding(0) var<storage, read_write> bent_edges: array<BentEdge>;
@group(0) @binding(1) var<storage> surfaces: array<Surface>;
@group(0) @binding(2) var<storage> leaves: array<Leaf>;
@group(0) @binding(3) var<storage> bvh_nodes: array<BvhNode>;
@group(0) @binding(4) var<storage> points: array<Point>;
@group(0) @binding(5) var<storage> colliders: array<Collider>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let edge = &bent_edges[id.x];
    let ends = (*edge).vertices.xy;
    if ends.x == NONE {
        return;
    }
    let cloth = points[ends.x].surface;
    if surfaces[cloth].is_still != 0u {
        return;
    }
    let chord = points[ends.y].start - points[ends.x].start;
    let path = taut_path(cloth, surfaces[cloth].origin, points[ends.x].start, chord);
    (*edge).first_tangent = unit(select(path.particles[0], chord, path.surface == NONE));
    (*edge).second_tangent = unit(path.particles[2] - chord);
    (*edge).path_length = path.length;
    (*edge).surface_displacement = path.displacement;
    (*edge).surface = path.surface;
    (*edge).rest_scale = clamp(length(chord) / max(BENT_EDGE_SLACK * path.length, 1e-12), MIN_BENT_EDGE_SCALE, 1.0);
}
