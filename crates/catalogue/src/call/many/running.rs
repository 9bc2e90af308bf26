//! Running each test of a repeated procedure, as the single call on its rows and columns would.

use std::rc::Rc;

use permstat::null::Overall;
use permstat::{Adjustment, Cost, Error, Result, parallel};
use permstat_frames::{Frame, Pick, listed};
use permstat_render::Answer;

use super::findings::{Finding, Findings, Names};
use super::{Common, Labelling};
use crate::call::session::Usage;
use crate::call::{Call, Session};
use crate::declare::roles::{BY, DISTANCES, NEIGHBORS, Y_DISTANCES};
use crate::declare::shared::ADJUST;
use crate::{Procedure, Request};

const TASK: &str = "repeating the test";

/// The bytes that the finding of one test takes, until all are joined.
const TEST_BYTES: f64 = 1500.0;

/// What one test counts as, in the progress of all. Its true work is not known in advance.
const TEST_WORK: f64 = 1e6;

impl Call<'_> {
    /// The result of a call that [is repeated](Self::is_repeated).
    pub(crate) fn repeat(&self, procedure: &Procedure) -> Result<Answer> {
        let inference = self.inference()?;
        inference.check_whole()?;
        if let Some(name) = self.session.text(ADJUST.name).filter(|name| !Adjustment::NAMES.contains(name)) {
            return Err(Error::setting(ADJUST.name, format!("{name} applies within one test, and not across several")));
        }
        let matrix = self.has(DISTANCES).then(|| self.whole_matrix()).transpose()?;
        let frame = matrix.as_ref().map_or_else(|| self.frame(), |matrix| self.data_for(&matrix.labels)?.frame())?;
        let mut common = Common::new(&frame);
        common.matrix = matrix;
        common.y_matrix = self.has(Y_DISTANCES).then(|| self.whole_y_matrix()).transpose()?;
        common.weights = self.has(NEIGHBORS).then(|| self.all_neighbors()).transpose()?;

        let picks = self.picks(procedure.repeats, &frame)?;
        let subgroups = self.has(BY).then(|| self.reading(|| self.subgroups(&frame))).transpose()?;
        let count = picks.len().saturating_mul(subgroups.as_ref().map_or(1, |subgroups| subgroups.rows.len()));
        self.check_room_for(count)?;
        let parts = subgroups.as_ref().map(|subgroups| self.reading(|| frame.split(&subgroups.rows))).transpose()?;
        let parts = parts.as_deref().unwrap_or(std::slice::from_ref(&*frame));
        let names = |picks: &Vec<Pick>| picks.iter().map(|pick| frame.picked(pick).name().to_owned()).collect();
        let names = Names { columns: picks.iter().map(names).collect(), subgroups };

        let single = Single { procedure, request: self.single_request(&picks[0]), common: &common };
        let meter = self.limits().track(TASK, TEST_WORK * count as f64);
        let tests = parallel::try_map(count, |test| {
            meter.advance(TEST_WORK)?;
            single.run(&parts[test / picks.len()], &picks[test % picks.len()])
        })?;
        let (findings, usages): (Vec<_>, Vec<_>) = tests.into_iter().unzip();
        usages.into_iter().for_each(|usage| self.session.adopt(usage));
        let findings = Findings { names, findings };
        let unlabelled = frame.lines().len() - parts.iter().map(|part| part.lines().len()).sum::<usize>();
        self.session.dropped_rows.set(unlabelled + findings.dropped_rows());
        if findings.has_uneven_losses() {
            self.note("each test lost the rows that it has no values in; see its n");
        }
        findings.into_answer(&inference)
    }

    /// Refuses so many `tests` that their rows would not fit in memory.
    pub(super) fn check_room_for(&self, tests: usize) -> Result<()> {
        self.limits().admit("keeping a row for each test", Cost::new(0.0, TEST_BYTES * tests as f64)).map(drop)
    }

    /// The request of each test, which has the roles of these `picks`. They all share their null distributions.
    fn single_request(&self, picks: &[Pick]) -> Request<'_> {
        let mut request: Request<'_> = self.session.request.clone();
        request.given.retain(|&(flag, _)| flag != ADJUST.name && picks.iter().all(|pick| pick.role != flag));
        // The columns of a role are in the frame, so its value is never read.
        request.given.extend(picks.iter().map(|pick| (pick.role, String::new())));
        request.inference = request.inference.with_some_cache();
        request.for_plot(false)
    }
}

/// What each test starts from.
struct Single<'a> {
    procedure: &'a Procedure,
    request: Request<'a>,
    common: &'a Common<'a>,
}

impl Single<'_> {
    /// The test of the rows of a `part` in the columns of some `picks`. A fault in its own data does not end the others.
    fn run(&self, part: &Frame, picks: &[Pick]) -> Result<(Finding, Usage)> {
        let session = Session::new(self.request.clone())?;
        let frame = part.narrowed(picks, BY.name, &session.settings.remarks);
        let session = Rc::new(session.among(self.common, frame));
        let call = Call::new(Rc::clone(&session));
        let answer = (self.procedure.run)(&call).map_err(|error| call.with_way_out(error));
        let (notes, mut warnings) = session.settings.remarks.take();
        let overall = match answer {
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            Err(error) => Err(error),
            Ok(answer) => {
                let report = answer.report();
                warnings.extend_from_slice(report.warnings());
                let is_only_rows =
                    |overall: &Overall| overall.statistic_name().is_none() && report.row_fields().len() > 0;
                Ok(report.overall().filter(|overall| !is_only_rows(overall)).ok_or_else(|| self.refusal())?)
            }
        };
        let labellings = session.labellings.take();
        let usage = session.usage(notes);
        // A single run would refuse an order that it had not used.
        if usage.has_unused_order() {
            let is_picked =
                |labelling: &&Labelling| picks.iter().any(|pick| part.picked(pick).name() == labelling.variable);
            warnings.extend(labellings.iter().filter(|labelling| labelling.is_guessed).filter(is_picked).map(
                |labelling| {
                    format!("no --order lists {}, so they are in order of first appearance", listed(&labelling.labels))
                },
            ));
        }
        Ok((Finding { overall, warnings, labellings, dropped_rows: session.dropped_rows.get() }, usage))
    }

    fn refusal(&self) -> Error {
        let flag = if self.request.given.iter().any(|&(flag, _)| flag == BY.name) { BY.name } else { "y" };
        Error::setting(flag, "repeats one test, but with the other flags given each run has several")
    }
}
