//! Patterns that some GPU's compiler is known to refuse or to get wrong, looked for in naga's IR of every kernel.

use naga::{AddressSpace, Block, Expression, Function, Handle, Literal, MathFunction, Module, Statement, TypeInner};

use crate::compute::KernelId;

/// Every statement of a block, at any depth. `enters_loops` says whether those inside loops count.
fn statements(block: &Block, enters_loops: bool) -> Vec<&Statement> {
    let inner = block.iter().flat_map(|statement| match statement {
        Statement::Block(block) => vec![block],
        Statement::If { accept, reject, .. } => vec![accept, reject],
        Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
        Statement::Loop { body, continuing, .. } if enters_loops => vec![body, continuing],
        _ => Vec::new(),
    });
    let nested = inner.flat_map(|block| statements(block, enters_loops));
    block.iter().chain(nested).collect()
}

fn has_barrier(module: &Module, block: &Block) -> bool {
    statements(block, true).into_iter().any(|statement| match statement {
        Statement::ControlBarrier(_) | Statement::WorkGroupUniformLoad { .. } => true,
        Statement::Call { function, .. } => has_barrier(module, &module.functions[*function].body),
        _ => false,
    })
}

/// FXC can write through a computed index only to a buffer, or to an element of a variable that is itself an array.
/// `is_computed` says that `pointer` is the base of such an index.
fn is_addressable(module: &Module, function: &Function, pointer: Handle<Expression>, is_computed: bool) -> bool {
    let is_array = |ty| matches!(module.types[ty].inner, TypeInner::Array { .. });
    let is_in_buffer = |mut pointer| loop {
        match function.expressions[pointer] {
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => pointer = base,
            Expression::GlobalVariable(global) => {
                break matches!(module.global_variables[global].space, AddressSpace::Storage { .. });
            }
            _ => break false,
        }
    };
    match function.expressions[pointer] {
        _ if is_in_buffer(pointer) => true,
        Expression::LocalVariable(local) if is_computed => is_array(function.local_variables[local].ty),
        Expression::GlobalVariable(global) if is_computed => is_array(module.global_variables[global].ty),
        _ if is_computed => false,
        Expression::Access { base, .. } => is_addressable(module, function, base, true),
        Expression::AccessIndex { base, .. } => is_addressable(module, function, base, false),
        _ => true,
    }
}

fn risks(source: &str) -> Vec<String> {
    use MathFunction::{Acos, Asin, Atan, Atan2, Cos, Sin, Tan};
    let module = naga::front::wgsl::parse_str(source).unwrap();
    let functions = module.functions.iter().map(|(_, function)| function);
    let mut risks = Vec::new();
    for function in functions.chain(module.entry_points.iter().map(|entry| &entry.function)) {
        let mut report = |risk: &str| risks.push(format!("{}: {risk}", function.name.as_deref().unwrap_or_default()));
        for (_, expression) in function.expressions.iter() {
            match expression {
                Expression::Math { fun: Sin | Cos | Tan | Asin | Acos | Atan | Atan2, .. } => {
                    report("imprecise trigonometry; use common/trigonometry")
                }
                Expression::Literal(Literal::U32(0x7f80_0000)) => report("a test that fast math drops; use is_finite"),
                _ => {}
            }
        }
        for statement in statements(&function.body, true) {
            match statement {
                Statement::Store { pointer, .. } if !is_addressable(&module, function, *pointer, false) => {
                    report("a write through a computed index")
                }
                Statement::Loop { body, .. } if has_barrier(&module, body) => {
                    let continues = statements(body, false).iter().any(|inner| matches!(inner, Statement::Continue));
                    if continues || statements(body, true).iter().any(|inner| matches!(inner, Statement::Return { .. }))
                    {
                        report("a barrier in a loop that has `continue` or `return`")
                    }
                }
                _ => {}
            }
        }
    }
    risks
}

#[test]
fn no_kernel_has_a_pattern_that_is_not_portable() {
    let all: std::collections::BTreeSet<_> = KernelId::ALL.iter().flat_map(|kernel| risks(kernel.source())).collect();
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn each_planted_pattern_is_found() {
    let count = |body: &str| {
        let declarations =
            "struct S { a: array<f32, 2> } @group(0) @binding(0) var<storage, read_write> b: array<vec4f>;";
        risks(&format!("{declarations} fn f(i: u32, x: f32) {{ {body} }}")).len()
    };
    for risky in [
        "let a = atan2(x, 1.0);",
        "let a = sin(x);",
        "let a = bitcast<u32>(x) & 0x7f800000u;",
        "var v = vec3f(); v[i] = x;",
        "var m = mat3x3f(); m[i].x = x;",
        "var s = S(); s.a[i] = x;",
        "var a = array<vec3f, 2>(); a[0][i] = x;",
        "loop { if x > 0.0 { continue; } workgroupBarrier(); }",
        "loop { storageBarrier(); loop { return; } }",
    ] {
        assert_eq!(count(risky), 1, "{risky}");
    }
    for safe in
        ["b[i][i] = x;", "var a = array<vec3f, 2>(); a[i].x = x;", "loop { storageBarrier(); loop { continue; } }"]
    {
        assert_eq!(count(safe), 0, "{safe}");
    }
}
