//! Functions in a route's config that the script itself calls.

use super::scripted;
use crate::support::assert_has;

#[test]
fn a_pre_renderer_changes_or_skips_its_page() {
    let code = r#"
        async function preRenderer(route) {
            if (route.route.endsWith('throws')) throw new Error('not this one');
            route.injectToPage = { path: route.route };
            return route.route.endsWith('skipped') ? false : undefined;
        }"#;
    let project = scripted(
        code,
        "routes: { '/kept': { preRenderer }, '/skipped': { preRenderer }, '/throws': { preRenderer } }",
    );
    project.build().says(
        "its preRenderer threw, so the page is skipped: scully.site.config.ts:3: not this one",
    );
    assert_has(
        &project.page("kept"),
        r#"window['ScullyIO-injected']={"path":"/kept"}"#,
    );
    assert!(!project.has_page("skipped") && !project.has_page("throws"));
    assert_has(&project.out("assets/scully-routes.json"), "/skipped");
}

#[test]
fn what_stillpage_refuses_in_a_pre_renderer_fails_the_page() {
    let project = scripted(
        "",
        "routes: { '/a': { preRenderer: () => require('child_process').execSync('ls') } }",
    );
    project
        .run(&[])
        .fails()
        .says("child_process.execSync is not supported");
    let reading = "routes: { '/a': { preRenderer: () => require('fs').readFileSync('../outside.txt') }, '/b': {} }";
    scripted("", reading)
        .run(&[])
        .fails()
        .says("it may not read");
}

#[test]
fn content_comes_from_a_function_of_the_config_or_the_route() {
    let code = r#"
        registerPlugin('router', 'texts', () => [
            { route: '/function', type: 'contentText', contentType: 'html', content: async (route) => `<i>${route.route}</i>` },
            { route: '/text', type: 'contentText', contentType: 'md', content: '*text*' },
        ]);"#;
    let routes = "routes: { '/:x': { type: 'texts' }, '/config': { postRenderers: ['contentText'], contentType: 'md', content: (route) => `# ${route.route}` } }";
    let project = scripted(code, routes);
    project.write(
        "app/main.js",
        "document.querySelector('app-root').innerHTML = '<scully-content></scully-content>';",
    );
    project.build();
    assert_has(&project.page("function"), "<i>/function</i>");
    assert_has(&project.page("text"), "<em>text</em>");
    assert_has(&project.page("config"), r#"<h1 id="config">/config</h1>"#);
}
