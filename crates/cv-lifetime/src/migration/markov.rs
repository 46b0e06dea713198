//! The test that the next move does not depend on the last.

use cv_core::Result;

use super::{ChainTest, Grouping, Histories, NullDistribution, contingency};

impl Histories {
    /// Tests a chain of the first order against one of the second (Anderson and Goodman 1957).
    ///
    /// At each of `dates` but the first and the last, the obligors of a grade are counted by their move since the
    /// date before and their move until the date after. Pearson's statistic tests that the two are independent, and
    /// so detects rating momentum. Obligors without a rating at one of the three dates are left out. The dates
    /// should be evenly spaced, and the test assumes time homogeneity.
    ///
    /// # Errors
    /// As [`Self::cohorts`], with at least three dates. [`Error::Undefined`](cv_core::Error::Undefined) if no grade
    /// has two kinds of previous move and two kinds of next move.
    ///
    /// ```
    /// use cv_lifetime::{Grouping, NullDistribution, RatingRecords, Scale, Withdrawals};
    ///
    /// // In grade 1, the ten obligors that were downgraded default, and the ten that were not stay.
    /// let ids: Vec<u64> = (0..60).map(|row| row / 3).collect();
    /// let (times, states) = ([0.0, 1.0, 2.0].repeat(20), [0, 1, 2, 1, 1, 1].repeat(10));
    /// let histories = RatingRecords::new(&ids, &times, &states, Scale::new(2, Withdrawals::Censored)?).histories()?;
    /// let test = histories.markov_test(&[0.0, 1.0, 2.0], Grouping::Directions, NullDistribution::ExactMoments)?;
    /// assert!(test.overall.statistic == 20.0 && test.overall.p_value < 1e-4);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn markov_test(
        &self,
        dates: &[f64],
        grouping: Grouping,
        null: NullDistribution,
    ) -> Result<ChainTest> {
        let words = [
            "Test of the Markov property",
            "within a grade, the next move is independent of the previous one",
            "no grade has enough obligors with two kinds of previous move and two kinds of next move",
        ];
        contingency::test(words, self.successive_moves(dates, grouping)?.into_iter(), grouping, null)
    }

    /// The tables of [`Self::markov_test`]: for each grade, its obligors by their state at the date before (the row)
    /// and at the date after (the column). Grouped by direction, the states are a better one, the same, and a worse one.
    ///
    /// # Errors
    /// As [`Self::cohorts`], with at least three dates.
    ///
    /// ```
    /// use cv_lifetime::{Grouping, RatingRecords, Scale, Withdrawals};
    ///
    /// let records = RatingRecords::new(&[7; 3], &[0.0, 1.0, 2.0], &[0, 1, 2], Scale::new(2, Withdrawals::Censored)?);
    /// let tables = records.histories()?.successive_moves(&[0.0, 1.0, 2.0], Grouping::Directions)?;
    /// assert_eq!(tables[1][0], [0, 0, 1]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn successive_moves(&self, dates: &[f64], grouping: Grouping) -> Result<Vec<Vec<Vec<u64>>>> {
        self.check_dates(dates, 3)?;
        let grades = self.scale().grades();
        let classes = grouping.classes(grades);
        let mut tables = vec![vec![vec![0; classes]; classes]; grades];
        let mut add = |before: usize, grade: usize, after: usize, count: usize| {
            if before < grades && after <= grades {
                tables[grade][grouping.class(grade, before)][grouping.class(grade, after)] += count as u64;
            }
        };
        let unrated = self.scale().withdrawn_state();
        self.for_each_path(dates, |runs| {
            for (i, run) in runs.iter().enumerate().filter(|(_, run)| run.state < grades) {
                let before = i.checked_sub(1).map_or(unrated, |i| runs[i].state);
                let (grade, after) = (run.state, runs.get(i + 1).map_or(unrated, |next| next.state));
                if let Some(inner) = (run.end - run.first).checked_sub(2) {
                    add(before, grade, grade, 1);
                    add(grade, grade, grade, inner);
                    add(grade, grade, after, 1);
                } else {
                    add(before, grade, after, 1);
                }
            }
        });
        Ok(tables)
    }
}
