//! The source of `1.0.0.wasm`, which has every export and import of that version of the WIT package.
//!
//! That file is never rebuilt: it stands for the plugins that users have compiled already.

#![cfg(target_arch = "wasm32")]
#![allow(unsafe_code)]

wit_bindgen::generate!({
    path: "../../../wit",
    inline: "
        package test:frozen;
        world frozen {
            include stillpage:plugin/manifest-plugin@1.0.0;
            include stillpage:plugin/before-all-plugin@1.0.0;
            include stillpage:plugin/router-plugin@1.0.0;
            include stillpage:plugin/route-process-plugin@1.0.0;
            include stillpage:plugin/routes-done-plugin@1.0.0;
            include stillpage:plugin/pre-render-plugin@1.0.0;
            include stillpage:plugin/render-plugin@1.0.0;
            include stillpage:plugin/file-handler-plugin@1.0.0;
            include stillpage:plugin/post-process-dom-plugin@1.0.0;
            include stillpage:plugin/post-process-html-plugin@1.0.0;
            include stillpage:plugin/all-done-plugin@1.0.0;
        }
    ",
    world: "test:frozen/frozen",
    generate_all,
});

use exports::stillpage::plugin as hooks;
use hooks::manifest::{Access, Lifetime, Plugin, Setting};
use stillpage::plugin::dom::{Document, Node, Position};
use stillpage::plugin::types::{Error, Problem, Route};
use stillpage::plugin::{context, files, http, log, output, plugins, site};

struct Frozen;

/// The host checks the type of each import when it loads the file, called or not.
macro_rules! link {
    ($($function:path),* $(,)?) => {
        std::hint::black_box([$($function as *const ()),*]);
    };
}

impl hooks::manifest::Guest for Frozen {
    fn describe() -> Vec<Plugin> {
        link! {
            context::name, site::url, site::base_path, site::output_file, site::routes,
            site::is_filtered, site::skipped_paths,
            context::secret, site::redirected_paths, site::find_route_of_file, output::emit_copy,
            output::has, output::read, site::locales, output::emit_at_root,
            site::find_route, site::route_config, files::read, files::entries, files::write,
            http::send, http::send_all, plugins::has, plugins::routes, plugins::process_routes,
            plugins::render, plugins::process_dom, plugins::process_html,
            Document::create_element, Document::create_text, Document::create_comment,
            Node::kind, Node::name, Node::is_same, Node::select_first, Node::matches, Node::closest,
            Node::parent, Node::children, Node::previous_sibling, Node::next_sibling,
            Node::template_content, Node::attribute, Node::attributes, Node::set_attribute,
            Node::remove_attribute, Node::has_class, Node::remove_class, Node::text, Node::set_text,
            Node::inner_html, Node::set_inner_html, Node::outer_html, Node::set_outer_html,
            Node::set_attribute_on, Node::insert, Node::copy, Node::remove,
        }
        let plugin = |name: Option<&str>, hooks: &str| Plugin {
            name: name.map(String::from),
            hooks: hooks.split(' ').map(String::from).collect(),
            priority: Some(1),
            options_schema: Some(r#"{"properties":{"file":{"type":"string"}}}"#.into()),
            settings: vec![Setting {
                key: "file".into(),
                access: Access::Read,
            }],
            lifetime: Lifetime::Worker,
            extensions: vec!["ice".into()],
        };
        let hooks = "before-all router route-process routes-done pre-render render post-process-dom post-process-html all-done";
        vec![plugin(None, hooks), plugin(Some("thaw"), "file-handler")]
    }
}

impl hooks::before_all::Guest for Frozen {
    fn run() -> Result<(), Error> {
        log::write(log::Level::Info, &context::options());
        Ok(())
    }
}

impl hooks::router::Guest for Frozen {
    fn validate(pattern: String, _config: String) -> Vec<Problem> {
        let problem = Problem {
            key: "type".into(),
            message: "no parameter".into(),
        };
        Vec::from_iter((!pattern.contains(':')).then_some(problem))
    }

    fn routes(_pattern: String, config: String) -> Result<Vec<Route>, Error> {
        Ok(vec![Route {
            path: "/cold".into(),
            kind: Some("frozen".into()),
            title: Some("router".into()),
            data: Some(config),
            config_key: None,
            post_renderers: None,
            render_plugin: Some("frozen".into()),
            raw_route: None,
            template_file: Some("a.ice".into()),
            expose_to_page: None,
            inject_to_page: None,
            extra: None,
        }])
    }
}

fn stamped(mut route: Route, stamp: &str) -> Route {
    route.title.get_or_insert_default().push_str(stamp);
    route
}

impl hooks::route_process::Guest for Frozen {
    fn process(routes: Vec<Route>) -> Result<Vec<Route>, Error> {
        Ok(routes
            .into_iter()
            .map(|route| stamped(route, " process"))
            .collect())
    }
}

impl hooks::routes_done::Guest for Frozen {
    fn run(routes: Vec<Route>) -> Result<(), Error> {
        output::emit("routes-done.txt", routes[0].path.as_bytes())
    }
}

impl hooks::pre_render::Guest for Frozen {
    fn prepare(route: Route) -> Result<Option<Route>, Error> {
        Ok(Some(stamped(route, " prepare")))
    }
}

impl hooks::render::Guest for Frozen {
    fn render(route: Route) -> Result<String, Error> {
        let text = files::read_text(route.template_file.as_deref().unwrap_or_default())?;
        plugins::convert("ice", &text, &route)
    }
}

impl hooks::file_handler::Guest for Frozen {
    fn convert(text: String, route: Route) -> Result<String, Error> {
        Ok(["<p>", &text, " ", &route.title.unwrap_or_default()].concat())
    }
}

impl hooks::post_process_dom::Guest for Frozen {
    fn process(page: &Document, _route: Route) -> Result<(), Error> {
        for paragraph in page.root().select("p")? {
            paragraph.add_class("dom")?;
            paragraph.insert_html(Position::After, "<hr>")?;
        }
        Ok(())
    }
}

impl hooks::post_process_html::Guest for Frozen {
    fn process(html: String, _route: Route) -> Result<String, Error> {
        Ok(html + "<!--html-->")
    }
}

impl hooks::all_done::Guest for Frozen {
    fn run(routes: Vec<Route>) -> Result<(), Error> {
        output::emit("empty.txt", &[])?;
        files::write_text("out/a.txt", "é")?;
        output::emit_text("all-done.txt", &routes[0].path)
    }
}

export!(Frozen);
