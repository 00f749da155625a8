//! Code generated from the WIT package. Each export has a module of its own, so that a component
//! exports only the hooks that it has.

#![allow(unsafe_code)]

wit_bindgen::generate!({ path: "../../wit", world: "imports" });

pub(crate) use stillpage::plugin as wit;

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use crate::testing::imports;
#[cfg(target_arch = "wasm32")]
pub(crate) use wit as imports;

pub mod exports {
    macro_rules! export_modules {
        ($($module:ident $world:literal $export:literal)*) => {$(
            pub mod $module {
                wit_bindgen::generate!({
                    path: "../../wit",
                    world: $world,
                    pub_export_macro: true,
                    export_macro_name: $export,
                    with: {
                        "stillpage:plugin/types@1.0.0": crate::bindings::wit::types,
                        "stillpage:plugin/log@1.0.0": crate::bindings::wit::log,
                        "stillpage:plugin/context@1.0.0": crate::bindings::wit::context,
                        "stillpage:plugin/site@1.0.0": crate::bindings::wit::site,
                        "stillpage:plugin/output@1.0.0": crate::bindings::wit::output,
                        "stillpage:plugin/files@1.0.0": crate::bindings::wit::files,
                        "stillpage:plugin/http@1.0.0": crate::bindings::wit::http,
                        "stillpage:plugin/plugins@1.0.0": crate::bindings::wit::plugins,
                        "stillpage:plugin/dom@1.0.0": crate::bindings::wit::dom,
                    },
                });
            }
        )*};
    }

    export_modules! {
        manifest "manifest-plugin" "export_manifest"
        before_all "before-all-plugin" "export_before_all"
        router "router-plugin" "export_router"
        route_process "route-process-plugin" "export_route_process"
        routes_done "routes-done-plugin" "export_routes_done"
        pre_render "pre-render-plugin" "export_pre_render"
        render "render-plugin" "export_render"
        file_handler "file-handler-plugin" "export_file_handler"
        post_process_dom "post-process-dom-plugin" "export_post_process_dom"
        post_process_html "post-process-html-plugin" "export_post_process_html"
        all_done "all-done-plugin" "export_all_done"
    }
}
