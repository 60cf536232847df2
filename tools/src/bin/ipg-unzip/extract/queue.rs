//! Runs jobs on several threads, and shows their messages as if they had run in order.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, Scope};

use super::deferred::Link;
use super::job::{Context, Job, Target};
use super::transcript::{Audience, Kind, Outcome, Transcript};
use crate::console::Console;
use crate::status::Status;

/// Members are handed out in runs, which keeps threads apart, mostly in different folders. A run
/// ends at this many steps or bytes.
const RUN_STEPS: usize = 64;
const RUN_BYTES: u64 = 512 << 10;

/// How many runs may be under way, so that one large member holds up no thread.
const RUNS_AHEAD: usize = 256;

/// The same for standard output, where a run's content waits in memory.
const PIPED_RUNS_AHEAD: usize = 16;

/// A larger member is streamed to standard output while nothing else runs.
const LARGEST_WAITING_MEMBER: u64 = 1 << 20;

enum Step<'a> {
    Tell(Kind, Vec<u8>),
    Run(Job<'a>),
}

type Done = (Transcript, Outcome);
type Order<'a> = (Vec<Step<'a>>, SyncSender<Done>);

pub struct Queue<'scope, 'a> {
    scope: &'scope Scope<'scope, 'a>,
    context: &'a Context<'a>,
    console: &'scope mut Console,
    /// The run that is being gathered.
    steps: Vec<Step<'a>>,
    bytes: u64,
    orders: Sender<Order<'a>>,
    open_orders: Arc<Mutex<Receiver<Order<'a>>>>,
    workers: usize,
    under_way: VecDeque<Receiver<Done>>,
    outcome: Outcome,
}

impl<'scope, 'a> Queue<'scope, 'a> {
    pub fn new(
        scope: &'scope Scope<'scope, 'a>,
        context: &'a Context<'a>,
        console: &'scope mut Console,
    ) -> Self {
        let (orders, open_orders) = mpsc::channel();
        Self {
            scope,
            context,
            console,
            steps: Vec::new(),
            bytes: 0,
            orders,
            open_orders: Arc::new(Mutex::new(open_orders)),
            workers: 0,
            under_way: VecDeque::new(),
            outcome: Outcome::default(),
        }
    }

    pub fn is_halted(&self) -> bool {
        self.context.is_halted()
    }

    pub fn raise(&mut self, status: Status) {
        self.outcome.status.raise(status);
    }

    pub fn say(&mut self, message: Vec<u8>) {
        self.add(message.len() as u64, Step::Tell(Kind::Message, message));
    }

    pub fn complain(&mut self, message: impl Into<Vec<u8>>, status: Status) {
        let message = message.into();
        self.raise(status);
        self.add(message.len() as u64, Step::Tell(Kind::Complaint, message));
    }

    /// Counts a member that is not extracted as progress.
    pub fn skip(&mut self, size: u64) {
        self.context.progress.advance(size);
    }

    /// Runs `job` at some time before the next [`Self::settle`] returns.
    pub fn push(&mut self, job: Job<'a>) {
        let size = job.content.size;
        if matches!(job.target, Target::Stdout)
            && (size > LARGEST_WAITING_MEMBER || job.size_may_wrap)
        {
            self.settle();
            self.outcome.merge(job.run(self.context, self.console));
        } else {
            self.add(size.saturating_add(job.name.len() as u64), Step::Run(job));
        }
    }

    /// Runs `job` after all earlier ones, and before all later ones.
    pub fn run_alone(&mut self, job: Job<'a>) {
        self.settle();
        self.steps.push(Step::Run(job));
        self.settle();
    }

    /// Waits until all jobs are done, and all their messages shown.
    pub fn settle(&mut self) {
        if self.under_way.is_empty() {
            self.run_here();
        } else {
            self.hand_out();
        }
        self.collect(0);
    }

    /// Has a dialogue with the user, once they have seen all that came before.
    pub fn talk<T>(&mut self, dialogue: impl FnOnce(&mut Console) -> T) -> T {
        self.settle();
        self.context.progress.suspend(|| dialogue(self.console))
    }

    pub fn finish(mut self) -> (Status, Vec<Arc<Link>>, &'scope mut Console) {
        self.settle();
        self.context.progress.finish();
        (self.outcome.status, self.outcome.links, self.console)
    }

    fn add(&mut self, bytes: u64, step: Step<'a>) {
        self.steps.push(step);
        self.bytes = self.bytes.saturating_add(bytes);
        if self.steps.len() >= RUN_STEPS || self.bytes >= RUN_BYTES {
            self.hand_out();
            self.collect(if self.context.options.to_stdout {
                PIPED_RUNS_AHEAD
            } else {
                RUNS_AHEAD
            });
        }
    }

    fn take_steps(&mut self) -> Vec<Step<'a>> {
        self.bytes = 0;
        std::mem::take(&mut self.steps)
    }

    fn run_here(&mut self) {
        let done = perform(self.take_steps(), self.context);
        self.show(done);
    }

    fn hand_out(&mut self) {
        if self.context.threads > 1 && self.workers < self.context.threads {
            self.hire();
        }
        if self.workers == 0 {
            return self.run_here();
        }
        let (reply, done) = mpsc::sync_channel(1);
        let steps = self.take_steps();
        self.orders.send((steps, reply)).expect("the queue holds the receiver too");
        self.under_way.push_back(done);
    }

    /// Starts a thread. If the system has none to give, the others do the work.
    fn hire(&mut self) {
        let (orders, context) = (Arc::clone(&self.open_orders), self.context);
        let next_order = move || orders.lock().ok()?.recv().ok();
        let work = move || {
            while let Some((steps, reply)) = next_order() {
                // The queue waits for every reply.
                let _ = reply.send(perform(steps, context));
            }
        };
        self.workers += usize::from(thread::Builder::new().spawn_scoped(self.scope, work).is_ok());
    }

    /// Shows the runs that are done, and waits until at most `allowed` are under way.
    fn collect(&mut self, allowed: usize) {
        while let Some(first) = self.under_way.front() {
            let done = if self.under_way.len() > allowed {
                first.recv().expect("a worker replies to each order")
            } else if let Ok(done) = first.try_recv() {
                done
            } else {
                return;
            };
            self.under_way.pop_front();
            self.show(done);
        }
    }

    fn show(&mut self, (transcript, outcome): Done) {
        if !transcript.is_empty() {
            self.context.progress.suspend(|| transcript.replay(self.console));
        }
        self.outcome.merge(outcome);
    }
}

fn perform(steps: Vec<Step>, context: &Context) -> Done {
    let (mut transcript, mut outcome) = Done::default();
    for step in steps {
        match step {
            Step::Tell(kind, message) => transcript.tell(kind, &message),
            Step::Run(_) if context.is_halted() => {}
            Step::Run(job) => outcome.merge(job.run(context, &mut transcript)),
        }
    }
    (transcript, outcome)
}
