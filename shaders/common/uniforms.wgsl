// The uniforms and pipeline overrides of every kernel.

//#import common/types

@group(1) @binding(0) var<uniform> substep: SubstepUniforms;
// Which colour, evaluation or iteration a dispatch is for, in each of its words.
@group(1) @binding(1) var<uniform> pass_index: vec4u;

// False compiles a feature out of the kernels of a world that lacks it.
override HAS_COLLIDERS: bool = true;
override HAS_CONTACTS: bool = true;
override HAS_FAR_SPRINGS: bool = true;
