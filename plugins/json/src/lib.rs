//! The `json` router: fills a route's parameters from JSON at a URL or in a file.

mod config;
mod paging;
mod source;
mod template;
mod value;

use std::rc::Rc;

use serde_json::Value;
use stillpage_sdk::{Error, Manifest, Object, Pattern, Problem, Result, Route, Router, log};

use config::Parameter;
use template::Binding;

/// How many dependent sources are read at once. Their bodies are in memory together.
const BATCH: usize = 256;

/// The parameters filled so far for one future route.
type Combination = Vec<Binding>;

struct Json;

impl Router for Json {
    type Config = Object;

    fn validate(pattern: &Pattern, config: &Object) -> Vec<Problem> {
        config::read(pattern, config).err().unwrap_or_default()
    }

    fn routes(pattern: &Pattern, config: Object) -> Result<Vec<Route>> {
        let parameters =
            config::read(pattern, &config).map_err(|mut problems| problems.remove(0))?;
        if parameters.is_empty() {
            log::warning(&format!("{pattern} has no parameter, so it gets no page"));
            return Ok(Vec::new());
        }
        let mut combinations = vec![Combination::new()];
        for parameter in &parameters {
            combinations = expand(combinations, parameter)?;
        }
        if let Some(bound) = combinations
            .iter()
            .flatten()
            .find(|bound| bound.text.contains('/'))
        {
            let (name, text) = (&bound.name, &bound.text);
            log::warning(&format!(
                "{pattern}: the value \"{text}\" has a slash, so the app will not take it for one :{name}"
            ));
        }
        let route = |combination: Combination| {
            let values = combination.iter().map(|bound| path_text(&bound.text));
            let mut route = Route::new(pattern.fill(values));
            route.kind = Some("json".to_owned());
            route
        };
        Ok(combinations.into_iter().map(route).collect())
    }
}

/// Adds one parameter to each combination, once for each of its values.
fn expand(mut combinations: Vec<Combination>, parameter: &Parameter) -> Result<Vec<Combination>> {
    let Some(location) = parameter.location() else {
        for combination in &mut combinations {
            let record = combination.last().map(|bound| bound.record.clone());
            combination.push(bind(parameter, record.unwrap_or_default())?);
        }
        return Ok(combinations);
    };
    let mut expanded = Vec::new();
    for parents in combinations.chunks(BATCH) {
        let addresses = parents
            .iter()
            .map(|parent| template::fill(location, parent, parameter.url.is_some()))
            .collect::<Result<Vec<_>>>()?;
        for (parent, rows) in parents.iter().zip(source::rows(parameter, addresses)?) {
            for row in rows {
                let mut combination = parent.clone();
                combination.push(bind(parameter, Rc::new(row))?);
                expanded.push(combination);
            }
        }
    }
    Ok(expanded)
}

fn bind(parameter: &Parameter, record: Rc<Value>) -> Result<Binding> {
    let name = &parameter.name;
    let property = parameter.property.as_deref().unwrap_or_default();
    let Some(text) = value::at(&record, property).and_then(value::text) else {
        let fault = match property {
            "" => "is not a string or number".to_owned(),
            _ => format!("has no string or number at \"{property}\""),
        };
        let row = value::excerpt(&record.to_string());
        return Err(
            Error::new(format!("a row for :{name} {fault}: {row}")).help(format!(
                "set \"{name}.property\" to a field that every row has"
            )),
        );
    };
    let name = Rc::from(name.as_str());
    Ok(Binding { name, text, record })
}

/// Keeps `?` and `#` from ending the path. A value that is already percent-encoded stays so.
fn path_text(text: &str) -> String {
    text.replace('?', "%3F").replace('#', "%23")
}

stillpage_sdk::export!(Json: Router => Manifest::named("json").fetches("*.url").reads("*.file"));

#[cfg(test)]
mod properties;
