// Linear blend skinning, with four joints a point and morph targets.

//#import character/types

@group(0) @binding(6) var<storage> skeleton_poses: array<vec4f>;
@group(0) @binding(7) var<storage> morph_offsets: array<MorphOffset>;

// The blended joint matrix at BEFORE, AFTER or INTERPOLATED. It is stored by rows, so a vector goes on its left.
fn skin_matrix(point: SkinnedPoint, instant: u32) -> mat3x4f {
    var matrix = mat3x4f();
    for (var slot = 0u; slot < 4u; slot++) {
        let first = 3u * point.joints[slot] + instant;
        matrix += mat3x4f(skeleton_poses[first], skeleton_poses[first + 3u], skeleton_poses[first + 6u])
            * point.weights[slot];
    }
    return matrix;
}

fn skin_position(point: SkinnedPoint, instant: u32) -> vec3f {
    var position = point.position;
    for (var morph = point.first_morph; morph < point.morph_end; morph++) {
        position += skeleton_poses[3u * morph_offsets[morph].weight + instant].x * morph_offsets[morph].offset;
    }
    return vec4f(position, 1.0) * skin_matrix(point, instant);
}
