// The uniforms and pipeline overrides of every kernel.

//#import common/types

@group(1) @binding(0) var<uniform> substep: SubstepUniforms;
// x: which colour, evaluation or iteration a dispatch is for. y: the mask of an f32's exponent bits. z: zero.
@group(2) @binding(0) var<uniform> pass_index: vec4u;

// A loop's bound, hidden from the compiler so that it keeps one copy of the body. A software driver's time to compile grows
// with the square of a kernel's loads and stores.
fn not_unrolled(count: u32) -> u32 {
    return count + pass_index.z;
}

// False compiles a feature out of the kernels of a world that lacks it.
override HAS_COLLIDERS: bool = true;
override HAS_CONTACTS: bool = true;
override HAS_FAR_SPRINGS: bool = true;
override HAS_COMPONENTS: bool = true;
override HAS_BENT_EDGES: bool = true;
override HAS_SEALED_AIR: bool = true;
override HAS_BODIES: bool = true;
