// Casts a ray at the displayed triangles. Each result has the nearest hit's distance, and the vertex nearest that hit.

//#import common/types
//#import output/interpolate
//#import output/query
//#import output/types
//#import tuning/output

@group(0) @binding(0) var<storage> request: QueryRequest;
@group(0) @binding(1) var<storage> tiles: array<Tile>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> particles: array<Particle>;
@group(0) @binding(4) var<storage> rows: array<Row>;
@group(0) @binding(5) var<storage> corners: array<Corner>;
@group(0) @binding(6) var<storage> pin_frames: array<PinFrame>;
@group(0) @binding(7) var<storage, read_write> results: array<QueryResult>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= request.count {
        return;
    }
    let cloth = query_tile(id.x).cloth;
    let origin = cloths[cloth].state.origin;
    let is_paused = cloths[cloth].setup.is_paused != 0u;
    let direction = request.ray_direction;
    let range = query_vertices(id.x);
    var result = QueryResult(vec3f(3e38), NONE, vec3f(), cloth);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        let row = rows[vertex];
        let position = interpolated_position(vertex, origin, is_paused);
        let to_start = (request.ray_start - origin) - position;
        // A rope has no triangles, so a sphere around each vertex stands for it.
        if row.first_corner < row.corner_end && all(corners[row.first_corner].gradient == vec2f()) {
            let neighbour = interpolated_position(corners[row.first_corner].neighbour, origin, is_paused);
            let radius = 0.5 * distance(neighbour, position);
            let distance = -dot(to_start, direction) / dot(direction, direction);
            let is_near = length(to_start + distance * direction) < radius + cloths[cloth].setup.clearance;
            if is_near && distance >= 0.0 && distance < result.first.x {
                result = QueryResult(vec3f(distance), vertex, origin + position, cloth);
            }
        }
        for (var index = row.first_corner; index < row.corner_end; index++) {
            let spoke = interpolated_position(corners[index].neighbour, origin, is_paused) - position;
            let next = interpolated_position(corners[next_corner(row, index)].neighbour, origin, is_paused) - position;
            let normal = cross(spoke, next);
            let facing = -dot(direction, normal);
            if abs(facing) < 1e-30 || all(corners[index].gradient == vec2f()) {
                continue;
            }
            let across = cross(to_start, direction);
            let weights = vec2f(dot(next, across), -dot(spoke, across)) / facing;
            let distance = dot(to_start, normal) / facing;
            // All three vertices test the triangle; the one nearest the hit reports it.
            let is_nearest = 1.0 - weights.x - weights.y >= max(weights.x, weights.y) - RAYCAST_EDGE_TOLERANCE;
            if is_nearest && all(weights >= vec2f(-RAYCAST_EDGE_TOLERANCE)) && distance >= 0.0
                && distance < result.first.x
            {
                result = QueryResult(vec3f(distance), vertex, origin + position, cloth);
            }
        }
    }
    results[id.x] = result;
}
