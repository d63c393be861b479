//! Edits that can be taken back.
//!
//! They are made on the real backlog, and each logs how it is undone. The backlog does not move into
//! smaller tables meanwhile, and ids are used again last in, first out. So undoing in reverse gives each
//! job its old id.

use std::borrow::BorrowMut;
use std::cmp::Ordering;
use std::fmt;
use std::hash::Hash;
use std::ops::Deref;

use smallvec::SmallVec;
use wct_sched::{Error, Rank};

use super::{Backlog, MOST_FOLLOWED_EXITS};
use crate::dispatch::Status;
use crate::plan::Exit;
use crate::store::Id;
use crate::{Chunk, Selection};

/// Edits of a [`Backlog`] that are compared, and then kept or taken back. Dropping it takes them back.
///
/// ```
/// # use wct_live::Backlog;
/// let mut pool = Backlog::new();
/// pool.insert("payment", 200, 400, [])?;
///
/// let mut trial = pool.trial();
/// trial.cancel(&"payment")?;
/// trial.insert("replacement", 200, 900, [])?;
/// if trial.compare().is_some_and(|verdict| verdict.is_gt()) {
///     trial.commit();
/// }
/// # Ok::<(), wct_sched::Error<&str>>(())
/// ```
///
/// It derefs to the backlog with the edits made, and costs what they and their undoing cost. Afterwards,
/// chunks of one rank may come in another order.
///
/// `B` is how it holds the backlog. [`Backlog::trial`] lends it. Where a borrow cannot be kept, give it
/// to [`Trial::new`], and get it back from [`commit`](Self::commit) or [`undo`](Self::undo).
pub struct Trial<K: Clone + Eq + Hash, B: BorrowMut<Backlog<K>> = Backlog<K>> {
    /// It is taken when the trial ends.
    backlog: Option<B>,
    log: Vec<Edit<K>>,
    next_serial: u64,
}

/// An edit, with what it has overwritten.
enum Edit<K> {
    Insert(Id),
    Arc([Id; 2]),
    Update(Id, Rank),
    Cancel { key: K, own: Rank, needs: SmallVec<[Id; 4]>, serial: u64, status: Status },
}

impl<K: Clone + Eq + Hash> Backlog<K> {
    /// Begins a [`Trial`] of edits. Nothing is copied.
    pub fn trial(&mut self) -> Trial<K, &mut Self> {
        Trial::new(self)
    }

    fn take_back(&mut self, edit: Edit<K>) {
        const WAS_VALID: &str = "the backlog has held these jobs before";
        match edit {
            Edit::Insert(job) => _ = self.remove(job, Exit::Cancelled),
            Edit::Arc([first, second]) => {
                self.graph.remove_arc(first, second);
                self.plan.note_arc_removal([first, second]);
                self.dispatcher.note_arc_removal(&self.graph, first, second);
            }
            Edit::Update(job, own) => {
                self.update(&self.key(job), own.duration, own.weight).ok().expect(WAS_VALID);
            }
            Edit::Cancel { key, own, needs, serial, status } => {
                let job = self.add(key, own, &needs).ok().expect(WAS_VALID);
                self.graph.set_arrival(job, serial);
                self.change(job, |new| *new = status);
            }
        }
    }
}

impl<K: Clone + Eq + Hash, B: BorrowMut<Backlog<K>>> Trial<K, B> {
    /// Begins a trial on a backlog that is owned or borrowed.
    pub fn new(mut backlog: B) -> Self {
        let inner = backlog.borrow_mut();
        inner.repair_all();
        inner.plan.journal_mut().open();
        Self { next_serial: inner.graph.arrivals, backlog: Some(backlog), log: Vec::new() }
    }

    /// As [`Backlog::insert`].
    ///
    /// # Errors
    ///
    /// The same. The trial goes on.
    pub fn insert(
        &mut self,
        key: K,
        duration: u64,
        weight: i64,
        needs: impl IntoIterator<Item = K>,
    ) -> Result<(), Error<K>> {
        let job = self.backlog_mut().check_and_add(key, Rank { duration, weight }, needs)?;
        self.log.push(Edit::Insert(job));
        Ok(())
    }

    /// As [`Backlog::before`].
    ///
    /// # Errors
    ///
    /// The same.
    pub fn before(&mut self, first: &K, second: &K) -> Result<(), Error<K>> {
        let jobs = [self.find(first)?, self.find(second)?];
        if !self.graph.has_arc(jobs[0], jobs[1]) {
            self.backlog_mut().before(first, second)?;
            self.log.push(Edit::Arc(jobs));
        }
        Ok(())
    }

    /// As [`Backlog::update`].
    ///
    /// # Errors
    ///
    /// The same.
    pub fn update(&mut self, key: &K, duration: u64, weight: i64) -> Result<(), Error<K>> {
        let job = self.find(key)?;
        let old = self.graph.own(job);
        self.backlog_mut().update(key, duration, weight)?;
        self.log.push(Edit::Update(job, old));
        Ok(())
    }

    /// As [`Backlog::cancel`].
    ///
    /// # Errors
    ///
    /// The same.
    pub fn cancel(&mut self, key: &K) -> Result<Vec<K>, Error<K>> {
        let backlog = self.backlog.as_mut().expect(IS_OPEN).borrow_mut();
        backlog.remove_with_descendants(key, |backlog, job| {
            self.log.push(Edit::Cancel {
                key: backlog.key(job),
                own: backlog.graph.own(job),
                needs: backlog.graph.needs(job).collect(),
                serial: backlog.graph.arrival(job),
                status: backlog.dispatcher.status(job),
            });
        })
    }

    /// As [`Backlog::chunks`].
    pub fn chunks(&mut self) -> impl DoubleEndedIterator<Item = Chunk<'_, K>> + Clone {
        self.backlog_mut().chunks()
    }

    /// As [`Backlog::chunk_of`].
    pub fn chunk_of(&mut self, key: &K) -> Option<Chunk<'_, K>> {
        self.backlog_mut().chunk_of(key)
    }

    /// As [`Backlog::select_with_bound`].
    pub fn select_with_bound(&mut self, capacity: u64) -> Selection<K> {
        self.backlog_mut().select_with_bound(capacity)
    }

    /// How the *envelope* after the edits compares with the one before: `Greater` if it is somewhere
    /// higher and nowhere lower, and `None` if they cross. It is exact, and looks only at the chunks
    /// that have changed.
    ///
    /// The envelope is the most weight that can be done by each time, if a part of a chunk counts in
    /// proportion. So chunks of no or negative weight add nothing to it.
    pub fn compare(&mut self) -> Option<Ordering> {
        let backlog = self.backlog_mut();
        backlog.repair_all();
        backlog.plan.journal_mut().compare()
    }

    /// Keeps the edits, and returns the backlog.
    pub fn commit(mut self) -> B {
        let mut held = self.backlog.take().expect(IS_OPEN);
        let backlog = held.borrow_mut();
        backlog.plan.journal_mut().close();
        for edit in self.log.drain(..) {
            if let Edit::Cancel { key, status: Status { is_started: true, .. }, .. } = edit {
                backlog.abandoned.insert(key);
            }
        }
        backlog.shrink_if_sparse();
        held
    }

    /// Takes the edits back as dropping does, and returns the backlog.
    pub fn undo(mut self) -> B {
        self.end().expect(IS_OPEN)
    }

    fn end(&mut self) -> Option<B> {
        let mut held = self.backlog.take()?;
        let backlog = held.borrow_mut();
        backlog.plan.journal_mut().close();
        if self.log.len() > MOST_FOLLOWED_EXITS {
            backlog.plan.expect_many_edits();
        }
        self.log.drain(..).rev().for_each(|edit| backlog.take_back(edit));
        backlog.graph.arrivals = self.next_serial;
        backlog.shrink_if_sparse();
        Some(held)
    }

    fn backlog_mut(&mut self) -> &mut Backlog<K> {
        self.backlog.as_mut().expect(IS_OPEN).borrow_mut()
    }
}

const IS_OPEN: &str = "a trial has its backlog until it ends";

impl<K: Clone + Eq + Hash, B: BorrowMut<Backlog<K>>> Deref for Trial<K, B> {
    type Target = Backlog<K>;

    fn deref(&self) -> &Backlog<K> {
        self.backlog.as_ref().expect(IS_OPEN).borrow()
    }
}

impl<K: Clone + Eq + Hash, B: BorrowMut<Backlog<K>>> Drop for Trial<K, B> {
    fn drop(&mut self) {
        self.end();
    }
}

impl<K: Clone + Eq + Hash + fmt::Debug, B: BorrowMut<Backlog<K>>> fmt::Debug for Trial<K, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Trial").field(&**self).finish()
    }
}
