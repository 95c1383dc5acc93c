// Hands the load of each triangle that is folded over a collider to its edges. A flat triangle would resist the fold as a
// compression, so its membrane is softened, and its rest shape shortened to go with the edges' chords.

//#import collision/types
//#import common/rest_metric
//#import common/types
//#import tuning/collision

@group(0) @binding(0) var<storage, read_write> bent_triangles: array<BentTriangle>;
@group(0) @binding(1) var<storage> bent_edges: array<BentEdge>;
@group(0) @binding(2) var<storage, read_write> corners: array<Corner>;

// The change of the metric when the edge between two corners with these gradients has its rest length scaled.
fn metric_change(edge: u32, a: vec2f, b: vec2f, area: f32) -> vec3f {
    let scale = bent_edges[edge].rest_scale;
    let squared_length = 4.0 * area * area * dot(a + b, a + b);
    return vec3f(a * b, 0.5 * dot(a, b.yx)) * (squared_length * (1.0 - scale * scale));
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let triangle = bent_triangles[id.x];
    if triangle.corners.x == NONE {
        return;
    }
    var g = mat3x2f(-triangle.gradients[0] - triangle.gradients[1], triangle.gradients[0], triangle.gradients[1]);
    let area = rest_area(g[1], g[2]);
    var metric = vec3f(1.0, 1.0, 0.0) + metric_change(triangle.edges.x, g[0], g[1], area)
        + metric_change(triangle.edges.y, g[1], g[2], area) + metric_change(triangle.edges.z, g[2], g[0], area);
    // Three lengths may make no triangle, so the lesser eigenvalue has a floor.
    let least = 0.5 * (metric.x + metric.y) - length(vec2f(0.5 * (metric.x - metric.y), metric.z));
    metric += vec3f(1.0, 1.0, 0.0) * max(MIN_BENT_EDGE_SCALE * MIN_BENT_EDGE_SCALE - least, 0.0);
    g = inverse_root_metric(metric, 0.0) * g;

    var fold = 0.0;
    var surface = NONE;
    for (var k = 0u; k < 3u; k++) {
        let edge = bent_edges[triangle.edges[k]];
        let own_fold = length(edge.first_tangent + edge.second_tangent);
        if edge.surface != NONE && own_fold > fold {
            fold = own_fold;
            surface = edge.surface;
        }
    }
    let level = u32(f32(NONE >> SOFTENING_SHIFT) * smoothstep(SOFTENING_FOLDS.x, SOFTENING_FOLDS.y, fold));
    bent_triangles[id.x].membrane_share = exp2(-f32(level) / SOFTENING_LEVELS_PER_HALVING);
    bent_triangles[id.x].surface = select(surface, NONE, level == 0u);
    for (var k = 0u; k < 3u; k++) {
        let spoke_hinge = &corners[triangle.corners[k]].spoke_hinge;
        *spoke_hinge = insertBits(*spoke_hinge, level, SOFTENING_SHIFT, 32u - SOFTENING_SHIFT);
        corners[triangle.corners[k]].gradient = g[1];
        corners[triangle.corners[k]].next_gradient = g[2];
        g = mat3x2f(g[1], g[2], g[0]);
    }
}
