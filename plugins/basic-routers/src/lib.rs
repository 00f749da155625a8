//! The routers that need no data: `default` keeps a route, and `ignored` drops it.

use stillpage_sdk::{Manifest, Object, Pattern, Problem, Result, Route, Router};

struct AsWritten;

impl Router for AsWritten {
    type Config = Object;

    fn validate(pattern: &Pattern, _config: &Object) -> Vec<Problem> {
        let unfilled = pattern.parameters().next().map(|name| {
            let message = format!(
                "\"default\" has no values for :{name}. Use \"json\" to fill it, or \"ignored\""
            );
            Problem::new("type", message)
        });
        unfilled.into_iter().collect()
    }

    fn routes(pattern: &Pattern, _config: Object) -> Result<Vec<Route>> {
        Ok(vec![Route::new(pattern.as_str())])
    }
}

struct Ignored;

impl Router for Ignored {
    type Config = Object;

    fn routes(_pattern: &Pattern, _config: Object) -> Result<Vec<Route>> {
        Ok(Vec::new())
    }
}

stillpage_sdk::export!(
    AsWritten: Router => Manifest::named("default"),
    Ignored: Router => Manifest::named("ignored"),
);
