//! Every variant of every shader, translated for Vulkan, Metal and Direct3D. With `TOILE_SHADER_FOLDER`
//! they are also written there, for `scripts/check-dawn`.

use naga::back::{hlsl, msl, pipeline_constants::process_overrides, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::compute::{KernelId, LaunchShape, Specialisation};

fn translate(name: &str, source: &str, constants: &[(&str, f64)]) {
    let module = naga::front::wgsl::parse_str(source).unwrap();
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
    let is_declared = |name: &str| module.overrides.iter().any(|(_, constant)| constant.name.as_deref() == Some(name));
    let constants: Vec<_> = constants.iter().filter(|(name, _)| is_declared(name)).collect();
    if let Some(folder) = std::env::var_os("TOILE_SHADER_FOLDER") {
        let values: Vec<_> = constants.iter().map(|(name, value)| format!("{name:?}: {value}")).collect();
        let path = std::path::Path::new(&folder).join(format!("{name}.wgsl"));
        std::fs::write(path, format!("// {{{}}}\n{source}", values.join(", "))).unwrap();
    }
    let constants = constants.iter().map(|(name, value)| (name.to_string(), *value)).collect();
    let (module, info) = process_overrides(&module, &info, None, &constants).unwrap();

    spv::write_vec(&module, &info, &Default::default(), None).unwrap_or_else(|error| panic!("{name}: {error}"));
    let metal = msl::Options { lang_version: (2, 4), ..Default::default() };
    let (_, written) = msl::write_string(&module, &info, &metal, &Default::default())
        .unwrap_or_else(|error| panic!("{name}: {error}"));
    assert!(written.entry_point_names.iter().all(Result::is_ok), "{name}");
    let (mut text, options, pipeline) = (String::new(), Default::default(), Default::default());
    let written = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None);
    assert!(
        written.unwrap_or_else(|error| panic!("{name}: {error}")).entry_point_names.iter().all(Result::is_ok),
        "{name}"
    );
}

#[test]
fn every_shader_variant_translates_to_spir_v_msl_and_hlsl() {
    for (kernel, shape) in
        KernelId::ALL.iter().flat_map(|kernel| [LaunchShape::Wide, LaunchShape::Serial].map(|shape| (kernel, shape)))
    {
        let all =
            (0..Specialisation::COUNT).map(|bits| Specialisation::new(std::array::from_fn(|bit| bits >> bit & 1 != 0)));
        for variant in all.filter(|variant| variant.within(Specialisation::read_by(kernel.source())) == *variant) {
            let constants: Vec<_> = shape.constants().into_iter().chain(variant.constants()).collect();
            translate(
                &format!("{}-{shape:?}-{}", kernel.name().replace('/', "-"), variant.index()),
                kernel.source(),
                &constants,
            );
        }
    }
    let view = [
        include_str!("../../../shaders/view/geometry.wgsl"),
        include_str!("../../../shaders/view/light.wgsl"),
        include_str!("../../../shaders/view/surfaces.wgsl"),
        include_str!("../../../shaders/view/material.wgsl"),
    ];
    translate("view", &view.concat(), &[]);
    translate("corners", include_str!("../../../shaders/view/corners.wgsl"), &[]);
}
