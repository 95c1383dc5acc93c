// Draws the two sides of each seam together, by a bilateral contact between each pair of vertices. Its target shrinks the
// pair's present offset by the schedule's ratio, so a stitch that is held up stores no energy.
//
// An open seam has no hinge, and would fold flat to either side. Welded like that, it would cross itself where the side
// changes. So bend springs keep the tips of the triangles on its two sides apart.

//#import collision/counters
//#import collision/response/contact_list
//#import collision/types
//#import common/math
//#import common/types
//#import common/uniforms
//#import forces/types
//#import sewing/types
//#import tuning/sewing

@group(0) @binding(0) var<storage> stitches: array<Stitch>;
@group(0) @binding(1) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(2) var<storage> cloths: array<Cloth>;
@group(0) @binding(3) var<storage> surfaces: array<Surface>;
@group(0) @binding(4) var<storage> points: array<Point>;
@group(0) @binding(5) var<storage, read_write> point_atomics: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> counters: Counters;
@group(0) @binding(7) var<storage, read_write> contacts: array<Contact>;

// Keeps the contacts' keys apart from those of `constraints/vertex_pair`.
const FIRST_STITCH_RANK = 0x1000000u;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let ends = stitches[id.x].vertices;
    if ends.x == NONE {
        return;
    }
    let cloth = points[ends.x].surface;
    let step_size = surfaces[cloth].step_size;
    let frame = cloth_inputs[cloth].sewing_progress;
    let window = mix(FLAT_SEAM_WINDOW, ROUND_SEAM_WINDOW, stitches[id.x].opposition);
    let closed = smoothstep(window.xx, window.yy, mix(frame.xx, frame.yy, substep.progress));
    // Contact keeps the sides a thickness apart, until they are welded.
    let gap = STITCH_GAP * surfaces[cloth].clearance * f32((surfaces[cloth].flags & SURFACE_SELF_COLLIDES) != 0u);
    let offset = points[ends.x].start - points[ends.y].start;
    let fraction = select(1.0, (closed.y - closed.x) / (1.0 - closed.x), closed.x < 1.0);
    var pull = min(fraction * max(length(offset) - gap, 0.0), MAX_STITCH_SPEED * substep.duration);

    let mass = max(points[ends.x].mass_area, points[ends.y].mass_area) * cloths[cloth].setup.density;
    let soft = MIN_STITCH_STIFFNESS * mass / (step_size * step_size);
    let modulus = surfaces[cloth].modulus;
    let max_force = MAX_STITCH_STRAIN * modulus * sqrt(max(points[ends.x].area, points[ends.y].area));
    var stiffness = soft + min(closed.y * closed.y * modulus, max_force / max(pull, 1e-9));
    if stitches[id.x].flat_length > 0.0 {
        pull = length(offset) - MIN_SEAM_OPENING * stitches[id.x].flat_length;
        stiffness = SEAM_BEND_STIFFNESS * modulus;
        if pull >= 0.0 {
            return;
        }
    }
    let displacement = points[ends.x].displacement - points[ends.y].displacement;

    var contact = one_point_contact(ends.x, cloth, vec3f(), displacement, FIRST_STITCH_RANK + id.x);
    contact.points.y = ends.y;
    contact.weights[1] = -1.0;
    contact.key |= 1u << 31u;
    contact.impulse = -step_size * stiffness * (pull * unit(offset) + displacement);
    contact.tangent_stiffness = step_size * step_size * stiffness;
    append_contact(contact);
}
