//! `toile bench`.

use std::process::Command;

#[test]
fn the_benchmark_checks_a_case_and_reports_it_with_the_keys_of_a_bake() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_toile")).current_dir(folder.path()).args(arguments).output().unwrap()
    };
    let read = |name| serde_json::from_slice::<serde_json::Value>(&std::fs::read(folder.path().join(name)).unwrap());
    let output = run(&["bench", "hang 32", "--report", "bench.json"]);
    let table = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && table.contains("| hang 32x32 |") && table.ends_with("| ok |\n"), "{output:?}");
    assert!(run(&["bake", "hang", "--frames", "0", "--report", "bake.json"]).status.success());

    let (report, bake) = (read("bench.json").unwrap(), read("bake.json").unwrap());
    assert!(["adapter", "backend", "driver"].iter().all(|key| table.contains(report[key].as_str().unwrap())));
    let [case] = &report["cases"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(bake.as_object().unwrap().keys().all(|key| !case[key].is_null()), "{case}");
    assert!(case["name"] == "hang 32x32" && case["path_error"].as_f64().unwrap() < 0.05, "{case}");

    let unknown = run(&["bench", "nothing"]);
    assert!(unknown.status.code() == Some(2) && String::from_utf8_lossy(&unknown.stderr).contains("drape 64x64"));
}
