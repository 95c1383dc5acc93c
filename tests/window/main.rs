//! Drives the real window on a virtual X display, with a real pointer, and looks at its pixels.
#![cfg(target_os = "linux")]

mod desktop;
#[path = "../support/images.rs"]
mod images;

use std::process::Command;

use desktop::{Desktop, is_blue, is_cyan, is_red, is_yellow};

const WEIGHTLESS: &str = "
gravity = [0, 0, 0]
air.density = 20
[[cloth]]
grid = { vertices = [8, 8], size = [1, 1] }
rotate = [90, 0, 0]
fabric = 'knit'
self_collision = false
";

#[test]
fn with_no_display_it_says_so_and_suggests_bake() {
    let output =
        Command::new(env!("CARGO_BIN_EXE_toile")).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains("no display") && message.contains("toile bake"),
        "{message}"
    );
}

#[test]
#[ignore = "needs Xvfb, xdotool and openbox"]
fn the_window_follows_the_mouse_and_the_file_and_survives_resizing() {
    let mut desktop = Desktop::start();
    let scene = desktop.folder().join("scene.toml");
    std::fs::write(&scene, WEIGHTLESS).unwrap();
    desktop.launch(Command::new(env!("CARGO_BIN_EXE_toile")).arg("view").arg(&scene));
    let [x, y] = desktop.wait_for("the cloth to show", |screen| screen.centre_of(is_red));

    desktop.xdotool(&format!("mousemove {x} {y} click 1"));
    let [pin_x, pin_y] = desktop.wait_for("a pin", |screen| screen.centre_of(is_cyan));
    desktop.xdotool(&format!("mousemove {pin_x} {pin_y} click 1"));
    desktop.wait_for("the pin to go", |screen| screen.centre_of(is_cyan).is_none().then_some(()));

    desktop.xdotool(&format!("mousemove {x} {y} mousedown 1"));
    for step in 1..=10 {
        desktop.xdotool(&format!("mousemove {} {y} sleep 0.1", x + 15 * step));
    }
    desktop.wait_for("the cloth to follow", |screen| screen.centre_of(is_red).filter(|centre| centre[0] > x + 100));
    desktop.xdotool("mouseup 1");

    std::fs::write(&scene, format!("{WEIGHTLESS}nonsense = 1")).unwrap();
    desktop.wait_for("an error beside the running scene", |screen| {
        screen.centre_of(is_yellow).and(screen.centre_of(is_red))
    });
    let corrected = format!("{WEIGHTLESS}[[cloth]]\ngrid = {{}}\ntranslate = [0, -0.8, 0]");
    std::fs::write(&scene, corrected).unwrap();
    desktop.wait_for("a second cloth", |screen| {
        screen.centre_of(is_blue).filter(|_| screen.centre_of(is_yellow).is_none())
    });

    let window = desktop.xdotool("search --name ^Toile$");
    desktop.xdotool(&format!("windowsize {window} 40 30 sleep 1 windowsize {window} 600 400 windowmove {window} 0 0"));
    desktop.wait_for("a smaller picture", |screen| {
        screen.centre_of(is_red).filter(|centre| centre[0] < 600 && centre[1] < 400)
    });
    desktop.xdotool(&format!("windowminimize {window}"));
    desktop.wait_for("the window to go", |screen| screen.centre_of(is_red).is_none().then_some(()));
    desktop.xdotool(&format!("windowactivate {window}"));
    desktop.wait_for("the window to return", |screen| screen.centre_of(is_red));

    let printed = "mtllib a.mtl\nusemtl Print\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.5 0.75\nf 1/1 2/1 3/1";
    std::fs::write(desktop.folder().join("a.obj"), printed).unwrap();
    std::fs::write(desktop.folder().join("a.mtl"), "newmtl Print\nmap_Kd a.png").unwrap();
    std::fs::write(desktop.folder().join("a.png"), images::halves(images::GREEN, images::MAGENTA)).unwrap();
    std::fs::write(&scene, "gravity = [0, 0, 0]\ncloth = [{ mesh = 'a.obj' }]").unwrap();
    desktop.wait_for("a texture", |screen| {
        screen.centre_of(|[red, green, blue]| green > 100 && green > 3 * red.max(blue))
    });
}
