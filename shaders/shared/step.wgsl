@group(1) @binding(0) var<uniform> substep: Step;
// Which colour, evaluation or iteration a dispatch is for, in each of its words.
@group(1) @binding(1) var<uniform> turn: vec4u;
