//! The keys of a program's stages.

use crate::present::view::StageKey;

pub(super) const DERIVE: StageKey = StageKey('1');
pub(super) const INJECT: StageKey = StageKey('2');
pub(super) const TOKENS: StageKey = StageKey('3');
pub(super) const PARSE: StageKey = StageKey('4');
pub(super) const RUN: StageKey = StageKey('5');
pub(super) const COMPILE: StageKey = StageKey('6');
pub(super) const JVM: StageKey = StageKey('7');
