//! `cargo xtask api`.

use super::libraries::Libraries;
use super::listing::Listing;
use super::released;
use crate::{Result, generated};

pub(crate) fn run(arguments: &[String]) -> Result {
    let (is_release, arguments) = match arguments {
        [flag] if flag == "--release" => (true, &[][..]),
        [flag] if flag == "--check" => (false, arguments),
        [] => (false, arguments),
        _ => return Err("api takes only --check or --release".into()),
    };
    let listings = Listing::all(&Libraries::of_workspace()?)?;
    // This comes first, so that no form of the task writes anything while a promise is broken.
    released::check(&listings)?;
    let files = listings.iter().map(|(name, listing)| (format!("fixtures/api/{name}.txt"), listing.text()));
    generated::update("api", arguments, files.collect())?;
    if is_release { released::extend(&listings) } else { Ok(()) }
}
