//! Asking the view to change its model, and following its reply.

use num_bigint::BigUint;

use super::{opening, travel};
use crate::present::view::{Command, Reply, Request};
use crate::source::Result;
use crate::tui::state::App;

pub(super) fn command(app: &mut App, command: Command) -> Result<()> {
    if app.view.offers(app.at).iter().any(|offer| offer.command == command) {
        return send(app, Request::Command(command));
    }
    app.say(match command {
        Command::Another(_) => "There is no other tree, conflict or search hit here.",
        Command::OtherAction => "There is no conflict at this step, and no other nonterminal.",
        _ => "That key does nothing here; ? lists the keys.",
    });
    Ok(())
}

pub(super) fn choose_tree(app: &mut App, index: BigUint) -> Result<()> {
    send(app, Request::Tree(index))
}

/// Gives a running program a line, or with `None` the end of its input, and runs on to a step.
pub(super) fn give_input(app: &mut App, line: Option<&str>, step: usize) -> Result<()> {
    app.view.answer(Request::Input(line.map(String::from)), app.at)?;
    app.workspace.record_input(app.view.settings());
    travel::go_to_step(app, step)
}

fn send(app: &mut App, request: Request) -> Result<()> {
    match app.view.answer(request, app.at)? {
        Reply::Go(at) => travel::settle(app, at),
        Reply::Reopen => opening::reopen(app, app.view.settings()),
        Reply::Say(text) => app.say(text),
    }
    Ok(())
}
