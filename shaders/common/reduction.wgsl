// Workgroup sums and broadcasts, for the kernels that give each cloth one workgroup.

//#import common/uniforms

override CLOTH_THREADS: u32 = 256u;

// Not sized by CLOTH_THREADS, since naga fails on an override-sized array in some modules.
var<workgroup> cloth_terms: array<vec4f, 256>;

// Tree reduction: every thread must call this, and every thread gets the sum. The order is fixed, so runs repeat
// exactly.
fn cloth_sum(term: vec4f, thread: u32) -> vec4f {
    var own = term;
    for (var width = not_unrolled(CLOTH_THREADS); width > 0u; width /= 2u) {
        if thread < width {
            if width < CLOTH_THREADS {
                own += cloth_terms[thread + width];
            }
            cloth_terms[thread] = own;
        }
        workgroupBarrier();
    }
    let sum = cloth_terms[0];
    workgroupBarrier();
    return sum;
}

var<workgroup> shared_words: vec2u;

// Makes a value uniform for WGSL's analysis, so that it may steer barriers. Every thread must pass the same words.
fn make_uniform_pair(words: vec2u, thread: u32) -> vec2u {
    if thread == 0u {
        shared_words = words;
    }
    return workgroupUniformLoad(&shared_words);
}

fn make_uniform(word: u32, thread: u32) -> u32 {
    return make_uniform_pair(vec2u(word), thread).x;
}
