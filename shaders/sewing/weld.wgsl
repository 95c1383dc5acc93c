// Ends sewing: makes the welded mesh's particles from those of the open panels. The thread of a vertex's first entry takes
// all of its entries.

//#import common/types
//#import sewing/types

@group(0) @binding(0) var<storage> seam_welds: array<SeamWeld>;
@group(0) @binding(1) var<storage> open_particles: array<Particle>;
@group(0) @binding(2) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let welded = seam_welds[id.x].welded;
    if welded == NONE || (id.x > 0u && seam_welds[id.x - 1u].welded == welded) {
        return;
    }
    var kept = seam_welds[id.x].open;
    var position = vec4f();
    var velocity = vec3f();
    // An entry of NONE ends the list.
    for (var index = id.x; seam_welds[index].welded == welded; index++) {
        let open = seam_welds[index].open;
        position += vec4f(open_particles[open].position, 1.0);
        velocity += open_particles[open].velocity;
        kept = select(kept, open, open_particles[open].pin_tag != 0u);
    }
    particles[welded] = open_particles[kept];
    if open_particles[kept].pin_tag == 0u {
        particles[welded].position = position.xyz / position.w;
        particles[welded].velocity = velocity / position.w;
    }
}
