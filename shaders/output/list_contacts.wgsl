// Lists the last substep's contacts for the host: vertices on analytic colliders, and vertex-face and edge-edge pairs.

//#import collision/response/adjacency
//#import collision/response/body_terms
//#import collision/sdf
//#import collision/sdf_sweep
//#import collision/types
//#import common/history
//#import common/solve_phase
//#import common/tile
//#import common/transform
//#import common/types
//#import common/uniforms
//#import output/types
//#import tuning/collision

// The count takes the room of one report.
struct ContactReports {
    @size(48) count: atomic<u32>,
    reports: array<ContactReport>,
}

@group(0) @binding(0) var<storage> tiles: array<Tile>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> particles: array<Particle>;
@group(0) @binding(3) var<storage> scratch: array<vec3f>;
@group(0) @binding(4) var<storage> contacts: array<Contact>;
@group(0) @binding(5) var<storage> colliders: array<Collider>;
@group(0) @binding(6) var<storage, read_write> contact_reports: ContactReports;

fn report(cloth: u32, vertex: u32, other: u32, position: vec3f, normal: vec3f, force: f32) {
    if force > 0.0 {
        contact_reports.reports[atomicAdd(&contact_reports.count, 1u)] = ContactReport(
            cloths[cloth].state.origin + position,
            force / substep.external_weight,
            normal,
            vertex,
            cloth,
            other,
        );
    }
}

// Divides the vertex's reaction among the one or two analytic colliders that it lies on.
fn report_sdfs(cloth: u32, vertex: u32) {
    let position = particles[vertex].position;
    var touched = vec2u(NONE);
    var normals = mat2x3f();
    for (var index = 0u; index < substep.collider_count; index++) {
        if is_sdf_constraint(index, cloth) {
            let frame = interpolate_frame(colliders[index].motion, substep.progress.y, cloths[cloth].state.origin);
            let closest = evaluate_sdf(colliders[index].sdf, to_local(frame, position));
            if closest.w < cloths[cloth].setup.clearance + REACTION_DISTANCE {
                touched = vec2u(substep.cloth_count + index, touched.x);
                normals = mat2x3f(rotate(frame.rotation, closest.xyz), normals[0]);
            }
        }
    }
    let along = particles[vertex].reaction * normals;
    let cosine = dot(normals[0], normals[1]);
    let forces = select(0.5 * along, (along - cosine * along.yx) / (1.0 - cosine * cosine), abs(cosine) < MAX_CREASE_COSINE);
    report(cloth, vertex, touched.x, position, normals[0], forces.x);
    report(cloth, vertex, touched.y, position, normals[1], forces.y);
}

// A pair is reported by the first of its cloth vertices that has any weight, at the point on that vertex's side.
fn report_pair(cloth: u32, vertex: u32, link: u32) {
    let index = link / 4u;
    let side = sign(link_weight(link));
    var position = vec3f();
    for (var slot = 0u; slot < 4u; slot++) {
        let point = contacts[index].points[slot];
        let weight = contacts[index].weights[slot];
        if point < substep.cloth_points && weight != 0.0 && !is_body_slot(4u * index + slot) {
            if slot < link % 4u {
                return;
            }
            position += max(side * weight, 0.0) * particles[point].position;
        }
    }
    let normal = contacts[index].normal;
    let impulse = dot(normal, solved_impulse(index, relative_vector(index)));
    let other = select(contacts[index].cloth, contacts[index].other_surface, contacts[index].cloth == cloth);
    report(cloth, vertex, other, position, side * normal, impulse / implicit_step_size(cloth));
}

@compute @workgroup_size(TILE_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let tile = tiles[group.x];
    if cloths[tile.cloth].state.is_asleep != 0u || cloths[tile.cloth].state.phase == PHASE_FAILED {
        return;
    }
    let range = thread_vertices(tile, thread);
    for (var vertex = range.x; vertex < range.y; vertex++) {
        if any(particles[vertex].reaction != vec3f()) {
            report_sdfs(tile.cloth, vertex);
        }
        let first = select(NONE, particles[vertex].first_link, substep.contact_capacity != 0u);
        for (var link = first; link != NONE; link = next_link(link)) {
            report_pair(tile.cloth, vertex, link);
        }
    }
}
