//! The generalised AUC.

use cv_core::dist::Normal;
use cv_core::ranks::{Association, Concordance};
use cv_core::{Alternative, Confidence, Error, Estimate, Probability, Result, TestResult, show};

use super::Segmentation;

const NAME: &str = "gAUC";

impl Segmentation {
    /// The generalised AUC of the [table](Self::table), with its standard error (ECB 2019, Annex 2).
    ///
    /// gAUC = (D + 1)/2, where Somers' D is concordant minus discordant pairs, over the pairs in
    /// different predicted classes. The standard error is asymptotic, for independent facilities.
    ///
    /// # Errors
    /// If all predictions fall in one class, or there are more than 1,000 pools.
    ///
    /// ```
    /// let sample = cv_lgd::Sample::new(&[0.1, 0.4, 0.7], &[0.0, 1.0, 0.5])?;
    /// let gauc = cv_lgd::ecb::Segmentation::standard(sample).gauc(Default::default())?;
    /// assert!((gauc.value - 2.0 / 3.0).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn gauc(&self, confidence: Confidence) -> Result<Estimate> {
        let table = self.table()?;
        if table.iter().filter(|row| row.iter().any(|&count| count > 0)).count() < 2 {
            return Err(Error::undefined(NAME, "all predictions fall in one class"));
        }
        let somers =
            Concordance::from_table(&table)?.estimate(Association::SomersOverPairsUntiedInX, confidence)?;
        let method = if self.by_pool { "ECB, by pool" } else { "ECB, on the 12 segments" };
        Ok(Estimate::normal(NAME, somers.value.midpoint(1.0), somers.std_error / 2.0, confidence, method)?
            .within(0.0, 1.0))
    }

    /// Tests that the gAUC has not fallen below its `initial` value (ECB 2019, §2.6.3.1).
    ///
    /// S = (initial − gAUC)/s and p = 1 − Φ(S). The initial value is taken as free of sampling
    /// error, so the test rejects too often when it comes from a small sample.
    ///
    /// # Errors
    /// As [`Self::gauc`], and if the standard error is 0.
    ///
    /// ```
    /// use cv_core::Probability;
    ///
    /// let sample = cv_lgd::Sample::new(&[0.1, 0.4, 0.7], &[0.0, 1.0, 0.5])?;
    /// let test = cv_lgd::ecb::Segmentation::standard(sample).gauc_test(Probability::new(0.8)?)?;
    /// assert!(test.statistic > 0.0 && test.p_value < 0.5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn gauc_test(&self, initial: Probability) -> Result<TestResult> {
        const NAME: &str = "Test of the gAUC against its initial value";
        let gauc = self.gauc(Confidence::default())?;
        if gauc.std_error < 1e-15 {
            return Err(Error::undefined(NAME, "the gAUC has a standard error of 0"));
        }
        let statistic = (initial.get() - gauc.value) / gauc.std_error;
        let mut test = TestResult::against(NAME, statistic, &Normal, Alternative::Greater)?;
        // A high statistic is a low gAUC.
        test.alternative = Alternative::Less;
        Ok(test.described(Alternative::Less.null("the gAUC", show::number(initial.get())), gauc.method))
    }
}
