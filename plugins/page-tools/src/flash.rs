//! `ScullyPluginFlashPrevention`: keeps the saved page on show while the app starts out of sight.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use stillpage_sdk::{
    Document, Error, Object, Pattern, Position, PostProcessDom, Problem, Result, Route, Router,
    options,
};

use crate::nodes::{append, append_script, part};

#[derive(Deserialize, JsonSchema, Default)]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub struct Flash {
    /// The name of the app's root element. Default: `app-root`.
    #[schemars(regex(pattern = r"^[A-Za-z][\w-]*$"))]
    app_root_selector: Option<String>,
    /// The class that the body gets when the app is ready. Default: `loaded`.
    #[schemars(regex(pattern = r"^[A-Za-z_][\w-]*$"))]
    app_loaded_class: Option<String>,
    /// The CSS `display` of whichever is on show. Default: `inherit`.
    #[schemars(regex(pattern = r"^[a-z -]+$"))]
    display_type: Option<String>,
    /// Starts of the names of attributes that the empty root does not get.
    app_root_attributes_blacklist: Vec<String>,
    /// Starts of the names of attributes that the copy does not get.
    mock_attributes_blacklist: Vec<String>,
}

/// Scully's configs name the plugin as a route's `type` too, where it changes nothing.
impl Router for Flash {
    type Config = Object;

    fn validate(pattern: &Pattern, _config: &Object) -> Vec<Problem> {
        let unfilled =
            |name| Problem::new("type", format!("this router has no values for :{name}"));
        pattern.parameters().map(unfilled).collect()
    }

    fn routes(pattern: &Pattern, _config: Object) -> Result<Vec<Route>> {
        Ok(vec![Route::new(pattern.as_str())])
    }
}

impl PostProcessDom for Flash {
    fn process(page: &Document, _route: &Route) -> Result<()> {
        let mut options: Self = options()?;
        let name = options.app_root_selector.as_deref().unwrap_or("app-root");
        let root = page.select_first(name)?.ok_or_else(|| {
            Error::new(format!("the page has no <{name}>"))
                .help("set \"appRootSelector\" to the app's root element")
        })?;
        let copy = page.create_element(&format!("{name}-scully"))?;
        options
            .app_root_attributes_blacklist
            .extend(["_nghost", "ng-version"].map(String::from));
        for (attribute, value) in root.attributes() {
            let is_in = |list: &[String]| list.iter().any(|start| attribute.starts_with(start));
            if !is_in(&options.mock_attributes_blacklist) {
                copy.set_attribute(&attribute, &value);
            }
            if is_in(&options.app_root_attributes_blacklist) {
                root.remove_attribute(&attribute);
            }
        }
        root.children()
            .iter()
            .try_for_each(|child| copy.insert(Position::LastChild, child))?;
        root.insert(Position::After, &copy)?;

        let (head, loaded) = (
            part(page, "head")?,
            options.app_loaded_class.as_deref().unwrap_or("loaded"),
        );
        let display = options.display_type.as_deref().unwrap_or("inherit");
        append(page, &head, "style", &[])?.set_text(&format!(
            "body:not(.{loaded}) {name},body.{loaded} {name}-scully{{display:none!important}}\
             body.{loaded} {name},body:not(.{loaded}) {name}-scully{{display:{display}}}"
        ))?;
        let settings = json!({ "loadedClass": loaded, "copy": copy.name() });
        let script = append_script(page, &head, include_str!("flash.js"), &settings)?;
        script.set_attribute("id", "scully-plugin-discount-flash-prevention");
        Ok(())
    }
}
