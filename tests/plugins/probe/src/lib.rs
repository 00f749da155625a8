//! Plugins for the end-to-end tests. Each does what its options say, well or badly.

mod actions;
mod dom;
mod hooks;
mod routes;

use stillpage_sdk::{Lifetime, Manifest};

use actions::Note;
use dom::{Edit, Restyle, Spoil, Strain};
use hooks::{Around, Census, Greet, Greeting, Relay, Shout};
use routes::{Listed, Retitle};

stillpage_sdk::export!(
    Listed: Router => Manifest::named("listed").fetches("pages.rawRoute"),
    Retitle: RouteProcess => Manifest::named("retitleLate").priority(200),
    Retitle: RouteProcess => Manifest::named("retitleEarly").priority(10),
    Note: PostProcessHtml => Manifest::named("note"),
    Note: PostProcessHtml => Manifest::named("otherNote"),
    Note: PostProcessHtml => Manifest::named("keeper").lifetime(Lifetime::Build),
    Note: PostProcessHtml => Manifest::named("reader").reads("*"),
    Edit: PostProcessDom => Manifest::named("edit"),
    Spoil: PostProcessDom => Manifest::named("spoil"),
    Around: BeforeAll + RoutesDone + PreRender + Render + AllDone => Manifest::named("around"),
    Shout: FileHandler => Manifest::named("shout").extension("loud"),
    Note: PostProcessHtml => Manifest::named("otherKeeper").lifetime(Lifetime::Build),
    Note: PostProcessHtml => Manifest::named("worker").lifetime(Lifetime::Worker),
    Note: PostProcessHtml => Manifest::named("grabber").writes("*"),
    Restyle: PostProcessDom => Manifest::named("restyle"),
    Strain: PostProcessDom => Manifest::named("strain").lifetime(Lifetime::Worker),
    Relay: Router + Render + PostProcessDom => Manifest::named("relay"),
    Census: PostProcessHtml + AllDone => Manifest::named("census").lifetime(Lifetime::Build),
    Greet: PostProcessHtml => Manifest::named("greet").options::<Greeting>(),
);
