//! What Rust and WGSL must agree on, asked of naga.

use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::compute::KernelId;
use crate::compute::layout::{CONSTANTS, LAYOUTS};
use crate::mesh::{LEAF_CLOSED, LEAF_FACE, LEAF_HIDDEN};

#[test]
fn every_shared_struct_has_the_same_layout_in_rust_and_wgsl() {
    let types = [
        include_str!("../../../shaders/common/types.wgsl"),
        include_str!("../../../shaders/collision/types.wgsl"),
        include_str!("../../../shaders/forces/types.wgsl"),
        include_str!("../../../shaders/solver/types.wgsl"),
        include_str!("../../../shaders/constraints/types.wgsl"),
        include_str!("../../../shaders/character/types.wgsl"),
        include_str!("../../../shaders/sewing/types.wgsl"),
        include_str!("../../../shaders/output/types.wgsl"),
        include_str!("../../../shaders/particles/types.wgsl"),
        include_str!("../../../shaders/bodies/types.wgsl"),
    ];
    let module = naga::front::wgsl::parse_str(&types.concat()).unwrap();
    let mut compared = 0;
    for (_, declared) in module.types.iter() {
        let naga::TypeInner::Struct { members, span } = &declared.inner else { continue };
        let name = declared.name.as_deref().unwrap();
        let (_, size, fields) =
            LAYOUTS.iter().find(|layout| layout.0 == name).unwrap_or_else(|| panic!("{name} has no twin"));
        let wgsl: Vec<_> =
            members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
        let rust: Vec<_> = fields.iter().copied().filter(|(field, _)| !field.starts_with('_')).collect();
        assert_eq!((rust, *size), (wgsl, *span as usize), "{name}");
        compared += 1;
    }
    assert_eq!(compared, LAYOUTS.len());
}

/// The value of a `u32` constant in the first kernel that has it.
pub(crate) fn constant(name: &str) -> u32 {
    let value =
        KernelId::ALL.iter().filter(|kernel| kernel.source().contains(&format!("const {name} "))).find_map(|kernel| {
            let module = naga::front::wgsl::parse_str(kernel.source()).unwrap();
            let (_, constant) = module.constants.iter().find(|(_, constant)| constant.name.as_deref() == Some(name))?;
            let naga::Expression::Literal(naga::Literal::U32(value)) = module.global_expressions[constant.init] else {
                return None;
            };
            Some(value)
        });
    value.unwrap()
}

#[test]
fn shared_constants_have_the_same_values() {
    for &(name, value) in
        CONSTANTS.iter().chain(&[("LEAF_FACE", LEAF_FACE), ("LEAF_CLOSED", LEAF_CLOSED), ("LEAF_HIDDEN", LEAF_HIDDEN)])
    {
        assert_eq!(constant(name), value, "{name}");
    }
}

#[test]
fn every_kernel_is_valid_with_no_optional_capability_and_eight_storage_buffers() {
    for kernel in KernelId::ALL {
        let (name, source) = (kernel.name(), kernel.source());
        let module = naga::front::wgsl::parse_str(source)
            .unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(source)));
        let validated = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
        validated.unwrap_or_else(|error| panic!("{name}: {}", error.emit_to_string(source)));
        let buffers = module
            .global_variables
            .iter()
            .filter(|(_, global)| matches!(global.space, naga::AddressSpace::Storage { .. }));
        assert!(buffers.count() <= 8, "{}", kernel.name());
    }
}
