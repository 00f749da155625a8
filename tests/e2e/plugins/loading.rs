//! Finding, checking and compiling plugins' files.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::json;
use sha2::{Digest, Sha256};

use super::{notes, one_page, probed};
use crate::support::{Project, Run, assert_has, built_plugin, files_in, fixture};

#[test]
fn a_dropped_in_plugin_takes_its_name_from_its_file() {
    let project =
        Project::plain(json!({ "extraRoutes": "/", "defaultPostRenderers": ["external_links"] }))
            .with_plugin("external_links.wasm");
    project.write(
        "app/content.html",
        r#"<a href="https://example.com">a</a><a href="/">b</a>"#,
    );
    project.build();
    assert_has(
        &project.page(""),
        r#"<a href="https://example.com" target="_blank">a</a><a href="/">b</a>"#,
    );

    std::fs::rename(
        project.path("plugins/external_links.wasm"),
        project.path("plugins/seoHrefOptimise.wasm"),
    )
    .unwrap();
    project.configure(json!({ "extraRoutes": "/", "defaultPostRenderers": ["seoHrefOptimise"] }));
    project
        .build()
        .says("plugins/seoHrefOptimise.wasm replaces the built-in plugin \"seoHrefOptimise\"");
    assert_has(
        &project.page(""),
        r#"<a href="https://example.com" target="_blank">"#,
    );
}

#[test]
fn a_component_with_one_function_and_no_manifest_is_a_plugin() {
    let project = Project::plain(json!({ "extraRoutes": "/a", "defaultPostRenderers": ["bare"] }))
        .with_plugin("bare.wasm");
    project.build();
    assert_eq!(notes(&project, "a"), "<!--/a-->");
}

#[test]
fn two_files_cannot_offer_one_name() {
    let project = probed(json!({ "extraRoutes": "/" }));
    std::fs::copy(
        project.path("plugins/probe.wasm"),
        project.path("plugins/copy.wasm"),
    )
    .unwrap();
    project
        .run(&["routes"])
        .fails()
        .says("plugins/copy.wasm and plugins/probe.wasm both offer a plugin");
}

fn with_text_replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let pattern = regex::bytes::Regex::new(&regex::escape(old)).unwrap();
    assert!(pattern.is_match(bytes) && old.len() == new.len());
    pattern.replace_all(bytes, new.as_bytes()).into_owned()
}

fn frozen() -> Vec<u8> {
    fs::read(fixture("tests/plugins/frozen/1.0.0.wasm")).unwrap()
}

#[test]
fn a_file_that_is_no_plugin_is_named_with_its_fault() {
    let whole = built_plugin("bare.wasm");
    let newer = |version| with_text_replaced(&whole, "@1.0.0", version);
    let in_frozen = |old, new| with_text_replaced(&frozen(), old, new);
    for (bytes, fault) in [
        (&b""[..], "this file is empty"),
        (b"<html>", "this is not WebAssembly"),
        (
            b"version https://git-lfs.github.com/spec/v1",
            "this is a Git LFS pointer",
        ),
        (b"\0asm\x01\0\0\0", "this is a core module"),
        (b"\0asm\x0d\0\x01\0", "this component has no hook"),
        (b"\0asm\x0d\0\x01\0\x63\0", "this component is damaged"),
        (&whole[..3], "this file is truncated"),
        (&whole[..6], "this file is truncated"),
        (&whole[..5000], "this file is truncated"),
        (&whole[..whole.len() - 1], "this file is truncated"),
        (
            &newer("@1.1.0"),
            "this component is for stillpage:plugin@1.1.0, which is newer",
        ),
        (
            &newer("@2.0.0"),
            "this component is for stillpage:plugin@2.0.0, which is newer",
        ),
        (
            &in_frozen("base-path", "base-road"),
            "this component needs something that is not offered",
        ),
        (
            &in_frozen(" all-done", " all-gone"),
            r#"plugin "bad" lists the hook "all-gone""#,
        ),
        (
            &in_frozen(r#""type":"string""#, r#""type":"strong""#),
            r#"plugin "bad" has an options schema that is not valid"#,
        ),
    ] {
        let project = Project::plain(json!({ "extraRoutes": "/", "pluginFolder": "own" }));
        project.write("own/bad.wasm", bytes);
        project
            .run(&["routes"])
            .fails()
            .says(&format!("own/bad.wasm: {fault}"))
            .says("help: ");
    }
}

#[test]
fn a_plugin_compiled_for_the_first_version_still_works() {
    let project = Project::plain(json!({
        "routes": { "/:x": { "type": "frozen" } },
        "plugins": { "frozen": { "options": { "file": "a.ice" }, "allow": { "write": ["out"] } } },
    }));
    project.write("plugins/frozen.wasm", frozen());
    project.write("a.ice", "text");
    project
        .build()
        .says(r#"[frozen] {"file":"a.ice"}"#)
        .says("gave no bytes for empty.txt");
    assert_eq!(project.read("out/a.txt"), "é");
    assert_has(
        &project.page("cold"),
        r#"<p class="dom">text router process prepare</p><hr></body></html><!--html-->"#,
    );
    assert_eq!(
        [project.out("routes-done.txt"), project.out("all-done.txt")],
        ["/cold"; 2]
    );
    assert_has(
        &project.out("assets/scully-routes.json"),
        r#""type":"frozen""#,
    );

    project.configure(json!({ "routes": { "/x": { "type": "frozen" } } }));
    project
        .run(&[])
        .fails()
        .says("routes./x.type: no parameter");
}

#[test]
fn a_pinned_plugin_loads_only_from_the_pinned_bytes() {
    let hash = |bytes: &[u8]| {
        String::from_iter(
            Sha256::digest(bytes)
                .iter()
                .map(|byte| format!("{byte:02x}")),
        )
    };
    let mut bytes = built_plugin("bare.wasm");
    let project = one_page(
        &["bare"],
        json!({ "bare": { "sha256": hash(&bytes).to_uppercase() } }),
    );
    project.write("plugins/bare.wasm", &bytes);
    project.build();

    // A custom section changes the file, and leaves it a working plugin.
    bytes.extend(b"\0\x02\x01x");
    project.write("plugins/bare.wasm", &bytes);
    // The second time, it is compiled already.
    for command in [&["build"][..], &["build"], &["plugin", "list"]] {
        let run = project.run(command).fails();
        run.says("plugins.bare.sha256: plugins/bare.wasm is not the file that was pinned")
            .says(&hash(&bytes));
    }

    project.configure(json!({ "plugins": { "json": { "sha256": hash(&bytes) } } }));
    project
        .run(&[])
        .fails()
        .says("the built-in plugin is not the file that was pinned");
    project.configure(json!({ "plugins": { "bare": { "sha256": "abc" } } }));
    project
        .run(&[])
        .fails()
        .says("expected 64 hexadecimal digits");
}

fn list_routes(project: &Project, cache: &str) {
    let output = project
        .command(&["routes"])
        .env("XDG_CACHE_HOME", project.path(cache))
        .output();
    assert_eq!(
        Run::from(output.unwrap()).succeeds().log,
        "/a  routes, /a by default\n"
    );
}

#[test]
fn compiled_plugins_are_cached_and_a_damaged_cache_only_costs_time() {
    let project = Project::plain(json!({ "routes": { "/a": {} } }));
    list_routes(&project, "cache");
    // Only the one built-in that the config uses.
    let [(name, whole)] = Vec::from_iter(files_in(&project.path("cache")))
        .try_into()
        .unwrap();
    let name = format!("cache/{name}");
    let modified = || project.path(&name).metadata().unwrap().modified().unwrap();
    let before = modified();
    list_routes(&project, "cache");
    assert_eq!(modified(), before);

    let mut flipped = whole.clone();
    flipped[whole.len() / 3] ^= 1;
    for damaged in [&flipped, &whole[..whole.len() / 2], b""] {
        project.write(&name, damaged);
        list_routes(&project, "cache");
        assert!(fs::read(project.path(&name)).unwrap() == whole);
    }
}

#[test]
fn a_cache_that_cannot_be_written_only_costs_time() {
    let project = Project::plain(json!({ "routes": { "/a": {} } }));
    let locked = project.path("locked/stillpage/compiled");
    fs::create_dir_all(&locked).unwrap();
    fs::set_permissions(&locked, fs::Permissions::from_mode(0o555)).unwrap();
    list_routes(&project, "locked");
    // Permissions do not stop root, but a file in the folder's place does.
    project.write("blocked", "");
    list_routes(&project, "blocked");
}

#[test]
fn cache_entries_that_have_long_been_unused_are_removed() {
    let project = Project::plain(json!({ "routes": { "/a": {} } }));
    let [old, recent] = ["old", "recent"].map(|name| format!("cache/stillpage/compiled/{name}"));
    project.write(&old, "");
    project.write(&recent, "");
    fs::File::open(project.path(&old))
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    list_routes(&project, "cache");
    assert_eq!(
        [old, recent].map(|name| project.path(&name).exists()),
        [false, true]
    );
}

#[test]
fn plugins_run_where_address_space_is_too_small_for_a_pool() {
    let project = Project::plain(json!({ "routes": { "/a": {} } }));
    let mut shell = std::process::Command::new("sh");
    shell.args([
        "-c",
        r#"ulimit -v 64000000 && exec "$0" routes"#,
        env!("CARGO_BIN_EXE_stillpage"),
    ]);
    shell
        .current_dir(project.path(""))
        .env("XDG_CACHE_HOME", project.path("cache"));
    Run::from(shell.output().unwrap()).succeeds().says("/a");
}

#[test]
fn an_export_that_the_manifest_leaves_out_gets_a_warning() {
    let project = Project::empty();
    project.write("plugins/a.wasm", frozen());
    project
        .run(&["plugin", "list"])
        .succeeds()
        .never_says("never run");
    project.write(
        "plugins/a.wasm",
        with_text_replaced(&frozen(), "render render post", "render router post"),
    );
    project
        .run(&["plugin", "list"])
        .succeeds()
        .says("plugins/a.wasm: it exports render, which will never run");
}
