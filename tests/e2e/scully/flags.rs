//! Scully's command line.

use serde_json::{Value, json};

use super::scripted;
use crate::support::{Project, Run};

/// What the config finds in `cliOptions`.
fn options(arguments: &str, variables: &[(&str, &str)]) -> (Value, Run) {
    let project = scripted(
        "require('fs').writeFileSync('seen.json', JSON.stringify({ ...scully.cliOptions, isProd: scully.prod }));",
        "extraRoutes: '/'",
    );
    project.write("proxy.json", "{}");
    let mut command = project.command(&Vec::from_iter(
        ["routes"].into_iter().chain(arguments.split_whitespace()),
    ));
    let run = Run::from(command.envs(variables.iter().copied()).output().unwrap()).succeeds();
    (
        serde_json::from_str(&project.read("seen.json")).unwrap(),
        run,
    )
}

#[test]
fn every_name_of_a_flag_sets_it() {
    let flags = [
        ("project pr", json!("site")),
        (
            "configFile cf configFileName config-file",
            json!("scully.site.config.ts"),
        ),
        ("baseFilter bf base-filter", json!("/")),
        ("routeFilter rf route-filter", json!("/*")),
        ("hostName host host-name", json!("localhost")),
        (
            "proxy proxyConfig proxyConfigFile proxy-config",
            json!("proxy.json"),
        ),
        ("port p", json!(8)),
        ("pluginsError pe plugins-error", json!(false)),
        ("pjFirst pjf pj-first", json!(true)),
        ("removeStaticDist RSD remove-static-dist", json!(true)),
        ("watch w", json!(true)),
        ("openNavigator o open", json!(true)),
        ("ssl", json!(true)),
        ("killServer ks kill-server", json!(true)),
        ("noLog nl no-log", json!(true)),
        ("stats statistics", json!(true)),
        ("prod Production", json!(true)),
    ];
    for round in 0..4 {
        let spell = |(names, value): &(&str, Value)| {
            let name = names.split(' ').cycle().nth(round).unwrap();
            let value = if *value == true {
                String::new()
            } else {
                value.to_string().replace('"', "")
            };
            format!("--{name} {value} ")
        };
        let (seen, run) = options(&String::from_iter(flags.iter().map(spell)), &[]);
        run.never_says("left to the config");
        for (names, value) in &flags {
            assert_eq!(seen[names.split(' ').next().unwrap()], *value, "{names}");
        }
    }
    options(
        "-w -o -p 8 --404 baseOnly --handle404= --ssl-key k --sslCert c",
        &[],
    )
    .1
    .never_says("left to the config");
}

#[test]
fn switches_take_negation_and_values_and_variables_set_what_flags_leave() {
    let variables = [
        ("SCULLY_ROUTE_FILTER", "/"),
        ("SCULLY_BF", "/x"),
        ("SCULLY_PROD", "true"),
        ("SCULLY_SSL", "true"),
        ("SCULLY_STATS", "false"),
    ];
    let (seen, _) = options(
        "--no-pluginsError --watch=false --no-ssl --pjf true --bf / --",
        &variables,
    );
    let expected = json!({ "pluginsError": false, "watch": false, "ssl": false, "pjFirst": true, "baseFilter": "/", "routeFilter": "/", "isProd": true, "stats": false });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(seen[name], *value, "{name}");
    }
}

#[test]
fn a_flag_that_is_not_needed_says_why() {
    let switches = "scanRoutes sr scan showGuessError sge showBrowser sb noPrompt np no-prompt tds silent disableProjectFolderCheck noCache nc cacheClear cc clearCache list";
    let with_values =
        "pluginFolder pf plugin-folder serverTimeout st logSeverity ls log-severity folder path";
    let arguments = switches
        .split(' ')
        .map(|name| format!("--{name} "))
        .chain(with_values.split(' ').map(|name| format!("--{name} 1 ")));
    let (_, mut run) = options(
        &String::from_iter(arguments),
        &[("SCULLY_SCAN_ROUTES", "true")],
    );
    for name in switches.split(' ').chain(with_values.split(' ')) {
        run = run.says(&format!("--{name} is not needed: "));
    }
    run.says("SCULLY_SCAN_ROUTES is not needed: ");
    Project::empty()
        .run(&["prepServe", "--project", "a"])
        .succeeds()
        .says("prepServe is not needed");
    Project::empty()
        .run(&["version"])
        .succeeds()
        .says("stillpage 0.");
}

#[test]
fn a_script_can_have_flags_of_its_own() {
    let (seen, run) = options("--stage test --max-age=3 --routeFilters /a", &[]);
    assert_eq!(
        [&seen["stage"], &seen["maxAge"]],
        [&json!("test"), &json!(3)]
    );
    run.says("--stage is left to the config")
        .says("did you mean --routeFilter?");
}

#[test]
fn no_log_leaves_warnings_and_the_outcome() {
    let project = scripted(
        "console.log('chatter'); scully.logWarn('careful');",
        "extraRoutes: '/'",
    );
    project
        .run(&["--noLog"])
        .succeeds()
        .says("careful")
        .says("Wrote 1 page")
        .never_says("chatter")
        .never_says("rendering");
}

#[test]
fn remove_static_dist_empties_the_output_unless_it_holds_sources() {
    let project = Project::plain(json!({ "extraRoutes": "/" }));
    project.write("dist/static/old/file.txt", "");
    project.run(&["--RSD"]).succeeds();
    assert!(!project.has("old") && project.has_page(""));

    project.configure(json!({ "outDir": "docs", "routes": { "/:slug": { "type": "contentFolder", "slug": { "folder": "docs/posts" } } } }));
    project.write("docs/posts/a.md", "A");
    project
        .run(&["--RSD"])
        .fails()
        .says("the output folder docs holds content");
    assert_eq!(project.read("docs/posts/a.md"), "A");

    project.configure(json!({ "outDir": "docs" }));
    project.write("docs/.git/HEAD", "ref");
    project
        .run(&["--RSD"])
        .fails()
        .says("--removeStaticDist would remove docs/.git");
    assert_eq!(project.read("docs/.git/HEAD"), "ref");
}
