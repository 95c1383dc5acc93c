// The signed distance functions (SDF) of the analytic shapes. Each gives the outward normal, and the distance in w.

//#import collision/types
//#import common/math
//#import tuning/collision

fn signs(point: vec3f) -> vec3f {
    return select(vec3f(-1.0), vec3f(1.0), point >= vec3f());
}

fn sdf_box(half_size: vec3f, radius: f32, point: vec3f) -> vec4f {
    let beyond = abs(point) - half_size;
    let deepest = max(beyond.x, max(beyond.y, beyond.z));
    if deepest > 1e-12 {
        let outside = max(beyond, vec3f());
        return vec4f(signs(point) * unit(outside), length(outside) - radius);
    }
    var axis = vec3f(0.0, 0.0, 1.0);
    if beyond.y == deepest {
        axis = vec3f(0.0, 1.0, 0.0);
    } else if beyond.x == deepest {
        axis = vec3f(1.0, 0.0, 0.0);
    }
    return vec4f(signs(point) * axis, deepest - radius);
}

// The closest point is r² p / (r² + t) for the t that puts it on the surface. Newton's method approaches t from below.
// `shifted` is t plus the smallest r², which keeps its precision inside the ellipsoid.
fn sdf_ellipsoid(radii: vec3f, point: vec3f) -> vec4f {
    let min_radius = min(radii.x, min(radii.y, radii.z));
    let p = max(abs(point), vec3f(ELLIPSOID_AXIS_OFFSET * min_radius));
    let extra = radii * radii - min_radius * min_radius;
    let starts = radii * p - extra;
    var shifted = max(starts.x, max(starts.y, starts.z));
    for (var iteration = 0; iteration < SDF_NEWTON_ITERATIONS; iteration++) {
        let scaled = radii * p / (extra + shifted);
        let squared = dot(scaled, scaled);
        shifted += (sqrt(squared) - 1.0) * squared / dot(scaled, scaled / (extra + shifted));
    }
    let gradient = p / (extra + shifted);
    return vec4f(signs(point) * unit(gradient), (shifted - min_radius * min_radius) * length(gradient));
}

// A cylinder or hyperboloid, in the half plane of (distance from the axis, height): the normal, and the distance in z.
// The side is r² = waist² + flare y².
fn sdf_column(waist: f32, half_length: f32, flare: f32, p: vec2f) -> vec3f {
    var y = min(p.y, half_length);
    for (var iteration = 0; iteration < SDF_NEWTON_ITERATIONS && flare != 0.0; iteration++) {
        let r = sqrt(waist * waist + flare * y * y);
        let slope = flare * y / r;
        let bend = max((r - p.x) * (flare - slope * slope) / r, 0.0);
        y = clamp(y + ((p.x - r) * slope + p.y - y) / (1.0 + slope * slope + bend), 0.0, half_length);
    }
    let side = vec2f(sqrt(waist * waist + flare * y * y), y);
    let side_normal = normalize(vec2f(side.x, -flare * y));
    let rim = sqrt(waist * waist + flare * half_length * half_length);
    let above = p.y - half_length;
    let beside = dot(p - side, side_normal);
    if above > 0.0 && p.x <= rim {
        return vec3f(0.0, 1.0, above);
    }
    if above <= 0.0 && beside < 0.0 {
        return select(vec3f(side_normal, beside), vec3f(0.0, 1.0, above), above > beside);
    }
    return select(
        vec3f(side_normal, beside),
        vec3f(unit(vec3f(p - side, 0.0)).xy, distance(p, side)),
        y >= half_length && any(p != side),
    );
}

fn evaluate_sdf(sdf: Sdf, point: vec3f) -> vec4f {
    if sdf.kind == SDF_PLANE {
        return vec4f(0.0, 1.0, 0.0, point.y);
    }
    if sdf.kind == SDF_BOX {
        return sdf_box(sdf.sizes, sdf.radius, point);
    }
    if sdf.kind == SDF_ELLIPSOID {
        return sdf_ellipsoid(sdf.sizes, point);
    }
    let profile = vec2f(length(point.xz), abs(point.y));
    let from_ring = vec2f(profile.x - sdf.sizes.x, profile.y + 1e-12);
    var closest = vec3f(normalize(from_ring), length(from_ring) - sdf.radius);
    if sdf.kind == SDF_COLUMN {
        closest = sdf_column(sdf.sizes.x, sdf.sizes.y, sdf.sizes.z, profile);
    }
    let outwards = select(vec2f(1.0, 0.0), point.xz / profile.x, profile.x > 1e-12);
    return vec4f(closest.x * outwards.x, closest.y * signs(point).y, closest.x * outwards.y, closest.z);
}
