//! What a plugin may reach, obeyed and violated.

use std::os::unix::fs::symlink;

use serde_json::json;

use super::{acting, assert_gives, doing, one_page, probed, refused, rendered};
use crate::support::{Answer, Server, assert_has};

#[test]
fn files_need_a_grant_that_neither_dots_nor_links_can_leave() {
    let allowed = json!({ "allow": { "read": ["data"] } });
    assert_gives(&acting("read", "data/a.txt", allowed.clone()), "granted");
    assert_gives(&acting("list", "data", allowed.clone()), "a.txt");
    refused(
        &acting("read", "data/a.txt", json!({})),
        "it may not read data/a.txt",
    )
    .says(r#""plugins": { "note": { "allow": { "read": ["data/a.txt"] } } }"#);
    refused(
        &acting("read", "data/../secret.txt", allowed.clone()),
        "it may not read",
    );
    refused(
        &acting("write", "data/b.txt", allowed.clone()),
        "it may not write",
    );

    let project = acting("read", "data/link", allowed);
    symlink(project.path("secret.txt"), project.path("data/link")).unwrap();
    refused(&project, "it may not read data/link");

    let project = acting(
        "write",
        "data/new/b.txt",
        json!({ "allow": { "write": ["data"] } }),
    );
    assert_gives(&project, "wrote");
    assert_eq!(project.read("data/new/b.txt"), "written");
}

#[test]
fn an_option_that_the_manifest_declares_grants_its_path() {
    let project = one_page(&["reader"], json!({ "reader": doing("read", "a.txt") }));
    project.write("a.txt", "named");
    assert_gives(&project, "named");
}

#[test]
fn origins_and_the_app_need_a_grant() {
    let api = Server::start(|_| Answer::text("reached"));
    refused(
        &acting("fetch", &api.url, json!({})),
        &format!("it may not reach {}", api.url),
    );
    assert!(api.asked().is_empty());
    refused(
        &acting("fetch", "/content.html", json!({})),
        "it may not reach /content.html in the app",
    );
    assert_gives(
        &acting(
            "fetch",
            "/content.html",
            json!({ "allow": { "http": ["/"] } }),
        ),
        "<p>Content</p>",
    );
}

#[test]
fn the_environment_needs_a_grant() {
    assert_gives(&acting("env", "XDG_CACHE_HOME", json!({})), "unset");
    let project = acting(
        "env",
        "XDG_CACHE_HOME",
        json!({ "allow": { "env": ["XDG_CACHE_HOME"] } }),
    );
    assert_gives(&project, env!("CARGO_TARGET_TMPDIR"));
}

#[test]
fn an_emitted_file_stays_inside_the_output() {
    let project = acting("emit", "feed/a.xml", json!({}));
    project.build();
    assert_eq!(project.out("feed/a.xml"), "emitted");
    refused(
        &acting("emit", "../a.xml", json!({})),
        "the output path \"../a.xml\"",
    );
}

#[test]
fn a_write_cannot_leave_its_grant_by_dots_or_links() {
    for path in [
        "data/../secret.txt",
        "data/new/../../secret.txt",
        "data/file",
        "data/folder/secret.txt",
        "data-2/a.txt",
    ] {
        let project = acting("write", path, json!({ "allow": { "write": ["data"] } }));
        symlink(project.path("secret.txt"), project.path("data/file")).unwrap();
        symlink(project.path(""), project.path("data/folder")).unwrap();
        refused(&project, &format!("it may not write {path}")).says(r#""allow": { "write": ["#);
        assert_eq!(project.read("secret.txt"), "secret");
    }

    let project = acting(
        "write",
        "data/dangling",
        json!({ "allow": { "write": ["data"] } }),
    );
    symlink(project.path("new.txt"), project.path("data/dangling")).unwrap();
    assert_gives(&project, "wrote");
    assert!(!project.path("new.txt").exists());
}

#[test]
fn a_wildcard_in_a_grant_is_an_error() {
    let project = acting(
        "read",
        "data/a.txt",
        json!({ "allow": { "read": ["data/*.txt"] } }),
    );
    project
        .run(&[])
        .fails()
        .says("plugins.note.allow.read: a grant takes no wildcards");
}

#[test]
fn nothing_grants_writing_to_the_config_or_the_plugins() {
    for path in ["stillpage.config.json", "plugins/new.wasm"] {
        let project = acting("write", path, json!({ "allow": { "write": ["."] } }));
        refused(&project, &format!("it may not write {path}")).says("nothing grants");
    }
}

#[test]
fn an_option_that_only_looks_like_a_path_grants_nothing() {
    let outside = tempfile::tempdir().unwrap();
    std::fs::write(outside.path().join("a.txt"), "").unwrap();
    let outside = outside.path().to_str().unwrap();
    let granted = |plugin: &str, kind: &str| {
        let options = json!({ "a": "/", "b": "", "c": "..", "d": outside, "e": "data", "f": ".", "g": "../beside", "h": format!("{outside}/a.txt") });
        let project = probed(json!({ "plugins": { plugin: { "options": options } } }));
        let listed = super::commands::listed(&project, plugin)["grants"][kind].to_string();
        listed
            .replace(outside, "OUT")
            .replace(project.path("").parent().unwrap().to_str().unwrap(), "..")
    };
    assert_eq!(granted("grabber", "write"), r#"["data"]"#);
    assert_eq!(
        granted("reader", "read"),
        r#"["data",".","../beside","OUT/a.txt"]"#
    );
}

#[test]
fn wasi_opens_no_file_even_under_a_grant() {
    let project = acting(
        "open",
        "data/a.txt",
        json!({ "allow": { "read": ["data"] } }),
    );
    refused(&project, "No such file").says("must use the files interface");
}

#[test]
fn a_redirect_is_followed_only_within_the_grants() {
    let other = Server::start(|_| Answer::text("other"));
    let target = other.url.clone();
    let api = Server::start(move |_| Answer::redirect(&target));
    let project = acting("fetch", &api.url, json!({ "allow": { "http": [api.url] } }));
    refused(&project, &format!("it may not reach {}", other.url))
        .says(&format!(r#""http": ["{}"]"#, other.url));
    assert!(other.asked().is_empty());
    assert_gives(
        &acting(
            "fetch",
            &api.url,
            json!({ "allow": { "http": [api.url, other.url] } }),
        ),
        "other",
    );
}

#[test]
fn a_raw_route_that_a_plugin_makes_up_needs_its_origin() {
    let other = Server::start(|_| Answer::text("<p>other</p>").header("content-type", "text/html"));
    let mut settings = doing("redirect", &other.url);
    let project = probed(json!({ "extraRoutes": "/a", "plugins": { "retitleEarly": settings } }));
    project.run(&[]).fails().says(&format!(
        "plugin \"retitleEarly\" failed: it may not reach {}",
        other.url
    ));
    assert!(other.asked().is_empty());

    // `retitleLate` has no grant, and only passes the route on.
    settings["allow"] = json!({ "http": [other.url] });
    project.configure(json!({ "extraRoutes": "/a", "plugins": { "retitleEarly": settings } }));
    project.build();
    assert_has(&project.page("a"), "<p>other</p>");
}

#[test]
fn sockets_are_refused_even_to_a_granted_origin() {
    let tcp = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let udp = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    let [tcp_address, udp_address] =
        [tcp.local_addr(), udp.local_addr()].map(|address| address.unwrap().to_string());
    for (action, target) in [
        ("tcp", &*tcp_address),
        ("udp", &udp_address),
        ("lookUp", "localhost:80"),
    ] {
        let project = acting(
            action,
            target,
            json!({ "allow": { "http": [format!("http://{target}")] } }),
        );
        refused(&project, "it may not use sockets").says("must use the http interface");
    }
    tcp.set_nonblocking(true).unwrap();
    udp.set_nonblocking(true).unwrap();
    assert!(tcp.accept().is_err() && udp.recv(&mut [0]).is_err());
}

#[test]
fn a_refusal_that_the_plugin_ignores_is_still_told() {
    let mut settings = doing("read", "a.txt");
    settings["options"]["careless"] = json!(true);
    let run = one_page(&["note", "note"], json!({ "note": settings })).build();
    let run = run
        .says("⚠ /: plugin \"note\" went on after an error: it may not read a.txt")
        .says(r#""read": ["a.txt"]"#);
    assert_eq!(run.log.matches("went on").count(), 1);
}

#[test]
fn a_built_in_gets_no_exemption() {
    let other = Server::start(|_| Answer::json(json!(["a"])));
    let target = other.url.clone();
    let api = Server::start(move |_| Answer::redirect(&target));
    let project =
        probed(json!({ "routes": { "/:x": { "type": "json", "x": { "url": api.url } } } }));
    project
        .run(&["routes"])
        .fails()
        .says("/:x: plugin \"json\" failed")
        .says(&format!("it may not reach {}", other.url));
    assert!(other.asked().is_empty());
}

#[test]
fn a_route_from_a_plugin_stays_inside_the_output() {
    for path in ["/../../escaped", "/a/%2e%2e/%2e%2e/escaped", "/..\\escaped"] {
        let project = probed(
            json!({ "routes": { "/:x": { "type": "listed", "pages": [{ "route": path }] } } }),
        );
        project
            .run(&[])
            .fails()
            .says("/:x: plugin \"listed\" failed: the route")
            .says("help: ");
        assert!(!project.path("dist").exists());
    }
    let project = one_page(&[], json!({ "retitleLate": doing("add", "/../escaped") }));
    project
        .run(&[])
        .fails()
        .says("plugin \"retitleLate\" failed: the route \"/../escaped\"");
    assert!(!project.path("dist").exists());
}

#[test]
fn no_link_in_the_output_leads_a_file_out_of_it() {
    let project = probed(json!({
        "routes": { "/": rendered(&["note"]), "/link/page": rendered(&[]), "/inner/page": rendered(&[]) },
        "plugins": { "note": doing("emit", "link/a.txt") },
    }));
    project.write("outside/kept.txt", "");
    project.write("dist/static/real/kept.txt", "");
    symlink(project.path("outside"), project.path("dist/static/link")).unwrap();
    symlink("real", project.path("dist/static/inner")).unwrap();
    let run = project.run(&[]).fails().says("2 pages failed");
    run.says("/: plugin \"note\" emitted link/a.txt: dist/static/link is a link that leaves the output folder");
    assert_eq!(project.path("outside").read_dir().unwrap().count(), 1);
    assert!(project.has_page("real/page"));
}
