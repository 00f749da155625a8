//! Plugins that remember something, or that see the whole site.

use serde_json::json;

use super::{
    LISTED, SAVE, all_shards, assert_equals_a_single_build, build_in_shards, merge, numbered,
};
use crate::support::{Answer, Project, Server, assert_has};

fn scripted(code: &str, keys: &str) -> Project {
    let project = Project::empty();
    project.copy("tests/sites/plain", "app");
    project.write(
        "stillpage.config.ts",
        format!(
            "import * as fs from 'fs';
            import {{ httpGetJson, registerPlugin, scullyConfig }} from 'stillpage';
            {code}
            export const config = {{ distFolder: 'app', bareProject: true, {keys} }};"
        ),
    );
    project
}

#[test]
fn an_index_that_a_script_gathers_has_the_pages_of_every_shard() {
    let code = "
        const headings: string[] = [];
        registerPlugin('postProcessByDom', 'gather', (dom) => {
            const heading = dom.window.document.querySelector('h1');
            headings.push(heading.textContent);
            heading.append('!');
            return dom;
        });
        registerPlugin('allDone', 'index', () =>
            fs.writeFileSync(`${scullyConfig.outDir}/index.txt`, headings.sort().join(' ')));";
    let routes = numbered(8);
    let keys = format!("defaultPostRenderers: ['gather'], extraRoutes: {routes:?}");
    let project = scripted(code, &keys);
    build_in_shards(&project, 3);
    assert_eq!(project.out("index.txt"), routes.join(" "));
    assert_has(&project.page("p/1"), "<h1>/p/1!</h1>");
}

#[test]
fn a_post_renderer_has_what_its_router_remembered_but_the_list_decides_the_routes() {
    let api = Server::start(|asked| {
        let count = if asked.repeats < 2 { 6 } else { 7 };
        Answer::json(json!(numbered(count)))
    });
    let code = format!(
        "const places = new Map<string, number>();
        registerPlugin('router', 'remember', async () => {{
            const paths = await httpGetJson<string[]>('{}');
            paths.forEach((path, place) => places.set(path, place));
            return paths.map((route) => ({{ route }}));
        }});
        registerPlugin('postProcessByHtml', 'recall', (html, {{ route }}) => html + places.get(route));",
        api.url
    );
    let keys = "routes: { '/p/:id': { type: 'remember', postRenderers: ['recall'] } }";
    let project = scripted(&code, keys);
    project.run(&["--out", "single"]).succeeds();
    project.run(&SAVE).succeeds();
    all_shards(&project, 2, &LISTED);
    merge(&project, 2).succeeds();
    project.assert_same("dist/static", "single");
    assert_has(&project.page("p/6"), "</html>5");
    assert!(!project.has_page("p/7"));
}

#[test]
fn all_done_runs_once_and_only_in_the_merge() {
    let witness = Server::start(|_| Answer::json(json!(null)));
    let code = format!(
        "registerPlugin('allDone', 'tell', (routes) => httpGetJson(`{}/${{routes.length}}`));",
        witness.url
    );
    let project = scripted(&code, &format!("extraRoutes: {:?}", numbered(5)));
    project.run(&SAVE).succeeds();
    all_shards(&project, 2, &LISTED);
    merge(&project, 1).fails();
    assert_eq!(witness.asked().len(), 0);
    merge(&project, 2).succeeds();
    assert_eq!((witness.asked().len(), witness.count("/5")), (1, 1));
}

#[test]
fn files_that_are_written_before_and_beside_pages_reach_the_merged_site() {
    let code = "
        registerPlugin('routeDiscoveryDone', 'early', (routes) =>
            fs.appendFileSync(`${scullyConfig.outDir}/robots.txt`, ` ${routes.length}`));
        registerPlugin('postProcessByHtml', 'beside', (html, { route }) => {
            fs.writeFileSync(`${scullyConfig.outDir}/${route.at(-1)}.txt`, route);
            return html;
        });";
    let routes = numbered(5);
    let keys = format!("defaultPostRenderers: ['beside'], extraRoutes: {routes:?}");
    let project = scripted(code, &keys);
    project.write("app/robots.txt", "app");
    all_shards(&project, 2, &[]);
    merge(&project, 2).succeeds();
    assert_equals_a_single_build(&project);
    assert_eq!(project.out("robots.txt"), "app 5");
    assert_eq!(project.out("3.txt"), "/p/3");
}
