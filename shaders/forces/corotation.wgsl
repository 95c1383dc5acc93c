// The hybrid model's rigid reference: the rest shape under the rotation that fits the cloth best.

//#import common/math
//#import common/reduction
//#import common/transform
//#import common/types
//#import forces/general_path
//#import forces/types
//#import tuning/forces

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> materials: array<Material>;
@group(0) @binding(2) var<storage> rest_points: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> evaluations: array<ForceEvaluation>;

var<workgroup> shared_range: vec2u;

// The quaternion method of Horn (1987): the dominant eigenvector of a 4×4 matrix, by repeated squaring. Unlike a polar
// decomposition, it works for a flat shape.
fn best_fit_rotation(s: mat3x3f) -> vec4f {
    let trace = s[0].x + s[1].y + s[2].z;
    let skew = vec3f(s[1].z - s[2].y, s[2].x - s[0].z, s[0].y - s[1].x);
    let size = sqrt(3.0 * (dot(s[0], s[0]) + dot(s[1], s[1]) + dot(s[2], s[2])));
    let block = s + transpose(s) + (size - trace) * IDENTITY;
    var m =
        mat4x4f(vec4f(block[0], skew.x), vec4f(block[1], skew.y), vec4f(block[2], skew.z), vec4f(skew, size + trace));
    for (var iteration = 0; iteration < COROTATION_SQUARINGS; iteration++) {
        m = m * (1.0 / max(m[0].x + m[1].y + m[2].z + m[3].w, 1e-30));
        m = m * m;
    }
    var best = vec4f(0.0, 0.0, 0.0, 1e-10);
    for (var column = 0; column < 4; column++) {
        best = select(best, m[column], dot(m[column], m[column]) > dot(best, best));
    }
    return normalize(best);
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    if thread == 0u {
        let setup = cloths[group.x].setup;
        let is_corotated = materials[group.x].membrane_model == MEMBRANE_COROTATED
            && !skips_general_path(group.x, setup.first_vertex);
        shared_range = setup.first_vertex + vec2u(0u, select(0u, setup.vertex_count, is_corotated));
    }
    let range = workgroupUniformLoad(&shared_range);
    if range.x == range.y {
        return;
    }
    // Rest points are relative to their centre of mass, with their mass in w.
    var moments = mat3x3f();
    for (var vertex = range.x + thread; vertex < range.y; vertex += CLOTH_THREADS) {
        moments += outer(evaluations[vertex].position, rest_points[vertex].xyz * rest_points[vertex].w);
    }
    for (var column = 0; column < 3; column++) {
        // The columns rotate, since FXC cannot write one through a computed index.
        moments = mat3x3f(moments[1], moments[2], cloth_sum(vec4f(moments[0], 0.0), thread).xyz);
    }
    let rotation = best_fit_rotation(moments);
    for (var vertex = range.x + thread; vertex < range.y; vertex += CLOTH_THREADS) {
        evaluations[vertex].reference = rotate(rotation, rest_points[vertex].xyz);
    }
}
