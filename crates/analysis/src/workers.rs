//! Shares numbered items of work among the threads of the rayon pool, in short waves.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use pppc_iterative::IterativeError;

// Waves are short, so that callers can save and stop promptly. But all threads wait for the last
// item of a wave, so waves are made longer when items are slow.
const MIN_WAVE_MILLIS: u64 = 250;
const MAX_WAVE_MILLIS: u64 = 2000;

/// Whether a thread takes another item after the one that it has finished.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wave {
    Continue,
    Stop,
}

/// How long one thread has worked in a wave.
#[derive(Clone, Copy, Default)]
struct BusyTime {
    wall: Duration,
    processor: Duration,
}

/// The time that one core would have taken. Processor time leaves out the waits for a core or for
/// Python's lock. It also leaves out a decoder's own waits, so a longer wall time counts instead.
fn time_of_one_core(threads: &[BusyTime]) -> Duration {
    let processor: Duration = threads.iter().map(|thread| thread.processor).sum();
    let wall = threads.iter().map(|thread| thread.wall).max().unwrap_or_default();
    processor.max(wall)
}

/// A workspace for each thread of the pool, made when that thread first works.
pub(crate) struct Workers<W> {
    workspaces: Vec<Mutex<Option<W>>>,
    /// A wave takes no new item after this long.
    wave_millis: AtomicU64,
    /// What one core would have taken for all waves so far, without making the workspaces.
    core_nanos: AtomicU64,
}

impl<W: Send> Workers<W> {
    pub(crate) fn new() -> Self {
        let workspaces = (0..rayon::current_num_threads()).map(|_| Mutex::new(None)).collect();
        let wave_millis = AtomicU64::new(MIN_WAVE_MILLIS);
        Self { workspaces, wave_millis, core_nanos: AtomicU64::new(0) }
    }

    /// Works on items 0, 1, … until `count` are taken, time is up, or `work` says to stop.
    /// Every item taken is finished. Returns their number, which is zero only if `count` is.
    pub(crate) fn wave(
        &self,
        count: usize,
        make_workspace: impl Fn() -> Result<W, IterativeError> + Sync,
        work: impl Fn(&mut W, usize) -> Result<Wave, IterativeError> + Sync,
    ) -> Result<usize, IterativeError> {
        let start = Instant::now();
        let elapsed_millis = || start.elapsed().as_millis() as u64;
        let limit_millis = self.wave_millis.load(Ordering::Relaxed);
        let next_item = AtomicUsize::new(0);

        let results = rayon::broadcast(|thread| -> Result<BusyTime, IterativeError> {
            let idle = Ok(BusyTime::default());
            let Some(slot) = self.workspaces.get(thread.index()) else { return idle };
            let mut item = next_item.fetch_add(1, Ordering::Relaxed);
            if item >= count {
                return idle;
            }
            let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
            let workspace = match &mut *slot {
                Some(workspace) => workspace,
                empty => empty.insert(make_workspace()?),
            };

            let wall_clock = Instant::now();
            let processor_clock = ThreadTime::now();
            while item < count {
                if work(workspace, item)? == Wave::Stop || elapsed_millis() > limit_millis {
                    break;
                }
                item = next_item.fetch_add(1, Ordering::Relaxed);
            }
            Ok(BusyTime { wall: wall_clock.elapsed(), processor: processor_clock.elapsed() })
        });
        let threads = results.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.core_nanos.fetch_add(time_of_one_core(&threads).as_nanos() as u64, Ordering::Relaxed);

        let next_limit = next_wave_millis(limit_millis, elapsed_millis());
        self.wave_millis.store(next_limit, Ordering::Relaxed);
        Ok(next_item.into_inner().min(count))
    }

    pub(crate) fn core_seconds(&self) -> f64 {
        Duration::from_nanos(self.core_nanos.load(Ordering::Relaxed)).as_secs_f64()
    }

    /// The workspaces that exist.
    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = &mut W> {
        self.workspaces
            .iter_mut()
            .filter_map(|slot| slot.get_mut().unwrap_or_else(PoisonError::into_inner).as_mut())
    }
}

/// The time limit of the next wave. It is ten times the wait for the last item of this wave, so
/// that threads are seldom idle, and it falls by at most a quarter from one wave to the next.
fn next_wave_millis(limit_millis: u64, elapsed_millis: u64) -> u64 {
    let overrun = elapsed_millis.saturating_sub(limit_millis);
    let wanted = (10 * overrun).max(limit_millis * 3 / 4);
    wanted.clamp(MIN_WAVE_MILLIS, MAX_WAVE_MILLIS)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn thread(wall_millis: u64, processor_millis: u64) -> BusyTime {
        BusyTime {
            wall: Duration::from_millis(wall_millis),
            processor: Duration::from_millis(processor_millis),
        }
    }

    #[test]
    fn threads_that_share_two_cores_take_as_long_as_one_on_each() {
        assert_eq!(time_of_one_core(&[thread(100, 100); 2]).as_millis(), 200);
        assert_eq!(time_of_one_core(&[thread(100, 25); 8]).as_millis(), 200);
    }

    #[test]
    fn a_decoder_that_waits_is_not_free() {
        assert_eq!(time_of_one_core(&[thread(100, 1)]).as_millis(), 100);
    }
}
