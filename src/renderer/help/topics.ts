const tex = String.raw

/** A paragraph, in which $…$ is mathematics and *…* a name, or an equation on a line of its own. */
export type Block = string | { equation: string }

export interface Topic {
  title: string
  blocks: Block[]
  /** Whether the named laws follow its blocks. */
  withLaws?: boolean
}

export const TOPICS: Topic[] = [
  {
    title: 'First steps',
    blocks: [
      tex`Pick a figure on the start page, or press New experiment. A preview is drawn at once and follows the sliders, with the simulation too if that takes under about a second. A preview is never saved. Press Run for a result that is kept: the ensemble’s mean appears as it is computed, in a band of one standard error.`,
      tex`Stop keeps what has been computed, and Resume carries on from there. If you change a parameter, the results are marked stale but kept, and Revert brings back the parameters that made them. When a run replaces results, Undo restores them.`,
      tex`A warning has a button that applies its remedy, and an empty chart has one that sets the experiment up for it. Undo takes either back.`,
      tex`A project holds any number of experiments, with their notes, charts and results, in one .glauber file. Drop a .toml experiment on the window to add it.`,
    ],
  },
  {
    title: 'The model',
    blocks: [
      tex`An oscillator at position $x$ sets the coupling between neighbours on a ring of $N$ spins, $\sigma_i = \pm 1$. The spins pull back on it through their mean bond, and you may add a force $f$:`,
      { equation: tex`\ddot x + x = C_1 + f, \qquad C_n = \frac1N \sum_i \sigma_i \sigma_{i+n}` },
      tex`A heat bath flips spin $i$ at Glauber’s rate,`,
      {
        equation: tex`w_i = \frac{\delta}{2} \left[ 1 - \frac{\gamma}{2}\, \sigma_i (\sigma_{i-1} + \sigma_{i+1}) \right], \qquad \gamma = \tanh \frac{2x}{\theta}`,
      },
      tex`Here $\theta = T/T_c$ is the temperature and $\delta = \alpha/\omega_0$ compares the spins’ rate with the oscillator’s frequency. Time $t$ is in units of $1/\omega_0$, and $\tau = \delta t$ is the spins’ own slow time. A bond between unlike spins is a wall: walls hop, and are made and destroyed in pairs. The Chain tab shows them.`,
      tex`A run starts from $x_0$, $v_0$ and independent bonds with $C_n(0) = r^n$. The amplitude of the fast oscillation is $R = \sqrt{(x - C_1 - f)^2 + v^2}$.`,
      tex`The model is that of Bonilla, Prados and Carpio, arXiv:1007.1806.`,
    ],
  },
  {
    title: 'Equilibrium',
    blocks: [
      tex`With the spins summed out, the oscillator sits in the potential`,
      { equation: tex`V(x) = \frac{x^2}{2} - f x - \theta \ln\!\left( 2 \cosh \frac{x}{\theta} \right)` },
      tex`and rests where $x = f + \tanh(x/\theta)$. Take $f = 0$ first. Above $\theta = 1$ there is one well, at zero. Below it there are two, which start at $x \simeq \pm\sqrt{3(1 - \theta)}$. Within a well, $x$ and $v$ scatter by about $\sqrt{\theta/N}$, and $x$ by more near $\theta = 1$.`,
      tex`A force tilts the potential, and the shallower well vanishes at`,
      { equation: tex`|f| = \sqrt{1 - \theta} - \theta \operatorname{artanh} \sqrt{1 - \theta}` },
    ],
  },
  {
    title: 'Force and drive',
    blocks: [
      tex`These settings are under *Force, drive, equilibrium start* in the form. The force, for each spin, is a constant or a schedule $f_0$, plus a drive of amplitude $A$ and frequency $\Omega$:`,
      { equation: tex`f(t) = f_0(t) + A \sin \Omega t` },
      tex`For hysteresis, take $\theta < 1$ and the schedule *Loop*, and sweep *Stretch* to change its rate. The view *Hysteresis loop* draws $x$ against $f$, and its area is the work of a cycle. For a resonance curve, sweep $\Omega$ with a small $A$, and let the run outlast the ringing of the start. The views *Gain of the response* and *Phase of the response* draw it. The default step resolves the drive.`,
      tex`Simulation, Macroscopic and Linear noise take every force. Averaged and Fast spin take a constant one, and the other methods none.`,
      tex`*Clamped* holds the oscillator at $x_0$. That leaves the plain Glauber chain, with a fixed $\gamma$.`,
    ],
  },
  {
    title: 'Equilibrium start',
    blocks: [
      tex`*Equilibrium start* draws each trajectory from the exact equilibrium of its ring, at the first $\theta$ and $f$, before any jump at $t = 0$:`,
      {
        equation: tex`P(x, v) \propto \exp\!\left[ -\frac{N}{\theta} \left( \frac{x^2 + v^2}{2} - f x \right) \right] \left( \cosh^N \frac{x}{\theta} + \sinh^N \frac{x}{\theta} \right)`,
      },
      tex`The spins then start at $r = \tanh(x/\theta)$, so you give no $r$. Your $x_0$ and $v_0$ are added afterwards, as a kick. With no kick, drive or schedule, nothing drifts, though a short ring that starts in one well may hop to the other.`,
      tex`*Positive well* and *Negative well* keep $x$ on one side of the barrier; with one well the three choices are alike. A theory cannot be in both wells, and starts at rest in the deeper one. So choose one well to compare it with the simulation, whose mean over two equal wells is 0.`,
    ],
  },
  {
    title: 'Work and heat',
    blocks: [
      tex`The energy $E$, the work $W$ done on the system, and the heat $Q$ that it takes from the bath are all for each spin:`,
      {
        equation: tex`E = \frac{x^2 + v^2}{2} - x\, C_1 - f x, \qquad W = -\int x\, df, \qquad Q = \Delta E - W`,
      },
      tex`Only a change of the force does work, and a jump does $-x\, \Delta f$. After a start in equilibrium in both wells, with no kick and at constant $\theta$, Jarzynski’s equality gives the change of free energy, however fast the force changes:`,
      {
        equation: tex`\left\langle e^{-N W/\theta} \right\rangle = e^{-N \Delta F/\theta}, \qquad \text{so} \quad \langle W \rangle \ge \Delta F`,
      },
      tex`Rare trajectories of low work dominate that mean once $N W/\theta$ scatters by much more than 1. Test it on a ring of tens of spins, with many trajectories, in the views *Free energy* and *Distribution of work*.`,
    ],
  },
  {
    title: 'The methods',
    blocks: [
      tex`*Simulation* runs the process above. *Macroscopic* is its limit as $N \to \infty$, a hierarchy with $C_0 = 1$:`,
      {
        equation: tex`\ddot x + x = C_1 + f, \qquad \dot C_n = \delta\, \gamma(x)\, (C_{n-1} + C_{n+1}) - 2\delta\, C_n`,
      },
      tex`*Averaged* is the paper’s Result 1. For $\delta \to 0$ it puts $x = C_1 + f + R \sin\chi$, with $f$ constant, and averages over the fast phase $\chi$. Its error is of order $\delta$:`,
      {
        equation: tex`\frac{dC_n}{d\tau} = \overline{\gamma}\, (C_{n-1} + C_{n+1}) - 2 C_n, \qquad \frac{dR}{d\tau} = -(1 + C_2)\, \overline{\gamma \sin\chi}`,
      },
      tex`*Critical* is Result 2. It holds near $\theta = 1$ with no force, where those reduce to`,
      {
        equation: tex`\frac{dC_1}{d\tau} = 2(1 - \theta)\, C_1 - \frac23\, C_1^3, \qquad R = R(0)\, e^{-\tau}`,
      },
      tex`*Composite*, from the paper’s appendix on the bifurcation, adds the initial layer to Result 2, and so holds near $\theta = 1$ at any $\delta$. With $K$ following the critical equation,`,
      { equation: tex`x = K + u, \qquad C_1 = K - 2\delta \dot u, \qquad \ddot u + 2\delta \dot u + u = 0` },
      tex`*Low temperature* is Result 3. It takes the averages as $\theta \to 0$, where $\gamma$ is a step. While $R < |C_1|$ the oscillator keeps to one side and is barely damped. While $R > |C_1|$,`,
      {
        equation: tex`\overline{\gamma} = \frac{2}{\pi} \arcsin \frac{C_1}{R}, \qquad \overline{\gamma \sin\chi} = \frac{2}{\pi} \sqrt{1 - \frac{C_1^2}{R^2}}`,
      },
      tex`*Fast spin* is the opposite limit, $\delta \to \infty$, from the companion paper by Prados, Bonilla and Carpio, arXiv:1004.3215. The spins then act as friction. It too takes a constant $f$:`,
      {
        equation: tex`\ddot x + \frac{\cosh(2x/\theta)}{2\delta\theta}\, \dot x + x = \tanh \frac{x}{\theta} + f`,
      },
      tex`*Linear noise* adds the fluctuations of a finite ring to Macroscopic, and has the next topic.`,
      tex`A method used outside its range still runs, and says so in the Report tab.`,
    ],
  },
  {
    title: 'Linear noise',
    blocks: [
      tex`*Linear noise* gives the spreads of $x$, $v$ and $C_1$ for a ring of $N$ spins, and the small shift of their means, without simulating it. It reads *Spins*, and its cost does not depend on $N$.`,
      tex`The walls behave as independent two-level modes with wavenumbers $0 < q < \pi$. If a share $u_q$ of them is filled, then $C_1 = 1 - 2\,\overline{u}$, and`,
      {
        equation: tex`\dot u_q = w^+_q - w^-_q, \qquad \begin{aligned} w^+_q &= \delta\, (1 - \gamma)(1 + \cos q)(1 - u_q) \\ w^-_q &= \delta\, (1 + \gamma)(1 - \cos q)\, u_q \end{aligned}`,
      },
      tex`Write these and the oscillator’s equation as $\dot y = F(y)$, for $y = (x, v, u)$, and let $J$ be the Jacobian of $F$. To first order in $1/N$ the covariance $\Sigma$ of $y$ and the shift $m$ of its mean obey`,
      {
        equation: tex`\dot\Sigma = J \Sigma + \Sigma J^{\mathsf T} + D, \qquad \dot m_i = (J m)_i + \frac12 \sum_{jk} \frac{\partial^2 F_i}{\partial y_j\, \partial y_k}\, \Sigma_{jk}`,
      },
      tex`The noise $D$ is diagonal: $w^+ + w^-$ for a group of modes, over the number of modes in it. At rest in a well this gives`,
      {
        equation: tex`\operatorname{Var} x = \frac{\theta}{N V''}, \qquad m_x = -\frac{V'''}{2 V''} \operatorname{Var} x`,
      },
      tex`So the mean lies towards the shallow side of the well, which is why the ring of Figure 4a settles below Macroscopic.`,
      tex`The theory fails when the spread is so large that it feels the bend of the potential, as when trajectories leave $x = 0$ for both wells, or when they switch between the wells. It estimates the error of its spread as it goes, and the Report tab says from which time that passes 10%. Simulate from there on.`,
      tex`After an equilibrium start below $\theta = 1$ it gives the spread within one well. To compare it with the simulation, start in the positive or the negative well.`,
    ],
  },
  {
    title: 'The spread',
    blocks: [
      tex`The quantities under *Spread* say how trajectories differ from each other. $\sigma(x)$, $\sigma(v)$ and $\sigma(C_1)$ are standard deviations of single trajectories: unlike the error of a mean, they do not shrink as you add more. In equilibrium $N \operatorname{Var} x$ is $\theta$ times the response of $x$ to a force, and within a well it peaks near $\theta = 1$.`,
      tex`Binder’s cumulant takes its moments about $x = 0$:`,
      { equation: tex`U = 1 - \frac{\langle x^4 \rangle}{3 \langle x^2 \rangle^2}` },
      tex`It is 0 for a hot ring and $2/3$ in the wells. Sweep $\theta$ and $N$, and take the mean over a late window in *Sweep summary*: the curves cross at $\theta = 1$, where $U$ tends to 0.2705. Settling there takes a time that grows as $\sqrt N$.`,
      tex`Charts add the exact equilibrium of the ring. Below $\theta = 1$ that fills both wells, while trajectories that never switch show the spread within one, which is a second curve.`,
      tex`Simulation and Linear noise give these quantities. A simulated spread takes two trajectories, and its error three.`,
    ],
  },
  {
    title: 'The spectrum',
    blocks: [
      tex`Measure *Spectrum*, or set *Spectrum from* to a time by which the run has settled, or to 0 after an equilibrium start. The simulation then gathers the spectrum $S$ of $x$ about each trajectory’s own mean, for the view *Power spectrum*. The *Autocorrelation* is its transform, and starts at the variance:`,
      {
        equation: tex`\langle \Delta x(t)\, \Delta x(t + s) \rangle = \int_0^\infty S(\omega) \cos \omega s \; d\omega`,
      },
      tex`The spectrum reads $x$ at intervals $\Delta t$ of its own, so it needs no extra samples. Segments of length $T$, which overlap by half, are transformed under a Hann window and averaged. A longer $T$ resolves finer detail, $2\pi/T$, but leaves fewer segments and so more noise.`,
      tex`The closed form *Linear noise* holds for a large ring at rest in one well. It follows from the response $\chi$ to a force $e^{i\omega t}$, by the fluctuation–dissipation theorem:`,
      { equation: tex`S(\omega) = -\frac{2\theta}{\pi N \omega} \operatorname{Im} \chi(\omega)` },
      tex`The *quality factor* is $\omega_r/2\Gamma$, for a swing that dies as $e^{-\Gamma t}$ and would have the frequency $\omega_r$ undamped. For a sharp peak that is its frequency over its width at half power. It comes from a fit around the peak, and is left out if no resonance stands clear of the noise, or if the peak is too narrow for the segments. Then run for longer, or lengthen *Segment*.`,
    ],
  },
  {
    title: 'Switching',
    blocks: [
      tex`Below $\theta = 1$ a ring hops between the wells. The *Switching method* count waits for that: a switch is $C_1$ going from beyond one threshold to beyond the other, whatever the samples. The thresholds lie most of the way to each well, unless a *Switching threshold* $c$ puts them at $\pm c$. With no switch there is only an upper bound. The view *Residence times* draws the distribution of the stays between switches, and allows for those that the end of the run cut short.`,
      tex`The method flux reaches any barrier. It starts pairs of short trajectories on the barrier’s top, $x^*$, and multiplies the share that truly cross by the exact rate at which the ring passes there. It records nothing against time. The view *Lifetime of each well* draws what either method finds.`,
      tex`The *Eyring–Kramers law* gives the rate of leaving the well at $x_w$, at a constant $\theta$ and force:`,
      {
        equation: tex`k = \frac{\lambda}{2\pi} \sqrt{\frac{V''(x_w)}{|V''(x^*)|}}\; e^{-B}, \qquad B = \frac{N}{\theta} \bigl[ V(x^*) - V(x_w) \bigr]`,
      },
      tex`Here $\lambda$ is the rate at which a departure from $x^*$ grows. The law is for a high barrier, and may miss below $B = 4$. Since $B$ grows with $N$, switches soon become too rare to count: above about $B = 10$, take the flux.`,
    ],
  },
  {
    title: 'The laws',
    blocks: [
      tex`These closed forms can be laid over a chart, from its options, and give the rates that stand beside a fit.`,
    ],
    withLaws: true,
  },
  {
    title: 'Sweeps and cases',
    blocks: [
      tex`*Sweep a parameter*, in the form, runs the experiment at several values of it: in even steps, in log steps or from a list. Several sweeps run every combination. *Cases* are values that change together, such as $x_0$ with $r$, and each case runs the whole sweep.`,
      tex`A chart against time draws up to eight points of a sweep; choose which under Points. The view *Sweep summary* takes one number from each point and draws it against the parameter: the last value, a mean over time, a fitted rate, the escape time, or the distance between two methods.`,
    ],
  },
  {
    title: 'Schedules',
    blocks: [
      tex`A schedule makes $\theta$ or $f$ change in time. It is linear between its points and held after the last, and the same $t$ twice is a jump. *Quench*, *Ramp* and *Cycle*, under Temperature, and *Step*, *Ramp* and *Loop*, under Force, each write one that spans the run, for you to edit. *Constant* goes back to the value that you had.`,
      tex`You can also type a formula in $t$ in place of the number, such as 2/atanh(t/1000), or t < 50 ? 1.2 : 0.8 for a jump. It may take $\theta$ to 0 or to $\infty$. To watch a slow change over many decades, set *First sample*: the samples then go from there to the end in equal ratios.`,
      tex`*Stretch* multiplies the end and the times of every schedule or formula, so a sweep of it runs one protocol at several rates. To compare different protocols, vary $\theta$ or $f$ by case: the arrow beside a case’s value gives it a schedule of its own, and a click on its sketch edits that.`,
      tex`Simulation, Macroscopic and Linear noise follow any schedule, and Averaged one of $\theta$. The view *Bifurcation diagram* draws $x$ against the $\theta$ of the moment, which shows the hysteresis.`,
      tex`Above $\theta = 1$ a theory forgets its start without limit, while a ring keeps a noise of about $1/\sqrt N$. After a long time there the ring orders sooner than the theory, and into either well, so its mean may stay near 0. Keep a few trajectories to see that.`,
    ],
  },
  {
    title: 'Fits',
    blocks: [
      tex`*Fit*, in a chart’s options, fits one of three laws to each method’s curve. The baseline $b$ is 0 or the rest position, and is not fitted. A negative rate $k$ is growth.`,
      { equation: tex`b + A\, e^{-kt}, \qquad A - kt, \qquad b + A\, t^{-k}` },
      tex`Unless you set its ends, the window is where the curve stands five times clear of its noise, or of the solver’s error, less any start-up that the law does not describe. Upright lines mark that window, and the table under the chart gives it. To measure the damping, fit the amplitude $R$, since $x$ itself swings.`,
      tex`A rate is marked *doubtful* if it differs between the halves of the window, or the curve strays from the law, by more than noise explains. A curve that is flat, lost in noise or far from the law gets no rate, and the table says why.`,
      tex`The error of a simulation’s rate comes from repeating the fit with one group of trajectories left out at a time. A single trajectory has none. Beside the rate stands the one that a law predicts, if one holds.`,
      tex`*Trend* fits one of the same laws across a sweep, to the number that the chart shows of each point, less a *Baseline* that you give. Its $\chi^2$ should be about the number of points less two.`,
    ],
  },
  {
    title: 'Exports',
    blocks: [
      tex`*Export* writes the chart as SVG, PDF or PNG, and the numbers as CSV. *Other tables* are the fits, the histogram, the escape times, single trajectories and more. The *methods paragraph* says how the results were computed, for a paper, and ends with its BibTeX.`,
      tex`*Multi-panel figure* puts charts from any experiments of the project in a grid of equal panels, lettered (a), (b), …, with shared axes where they agree and one legend. It draws results, never previews, and its layout is saved with the project.`,
      tex`*Experiment as TOML* writes a file that gives the same numbers without the window, through the command glauber run.`,
      tex`Every export is of what is on screen. After an edit that is either the *Preview* of the new parameters or the stale *Results*, as the switch above the chart says. The file’s name then ends in -preview or -stale.`,
    ],
  },
  {
    title: 'Errors and algorithms',
    blocks: [
      tex`The error of a mean over $M$ trajectories falls as $1/\sqrt{NM}$. With real spins the cost grows as $N M \delta t$. *Add trajectories* computes only the new ones. One seed always gives the same numbers, whatever the number of workers.`,
      tex`The algorithm *modes* costs about the same at any $N$, up to $10^{15}$. The number of walls, which is all that the oscillator feels, has exactly the law of twice the number of filled levels among $N/2$ independent two-level modes, with $q = (2m + 1)\pi/N$:`,
      {
        equation: tex`w_\text{fill} = \delta\, (1 - \gamma)(1 + \cos q), \qquad w_\text{empty} = \delta\, (1 + \gamma)(1 - \cos q)`,
      },
      tex`Modes of nearly equal $q$ are counted in groups, with a bias below the sampling error. So $x$, $v$ and $C_1$ behave as with real spins, and every $C_n$ has the right mean. But one trajectory’s $C_2$ does not have a real ring’s spread, and walls have no places, so the Chain tab shows a short stand-in ring that follows the first trajectory’s $x$.`,
      tex`The other algorithms move real spins. *exact* has no time step. *split* takes steps $h$ with an error of order $h^2$, which by default is below the sampling error. *multispin* runs up to 128 trajectories in the bits of one word; they are correlated, so its errors come from the scatter between batches. *auto*, the default, takes the fastest of modes, exact and split, and prefers real spins if you keep single trajectories.`,
    ],
  },
  {
    title: 'Typing numbers',
    blocks: [
      tex`Write 0.98 or 0,98; .5; 1e6 or 1_000_000. A number that could mean two things, such as 1,000, is refused. Part the numbers of a list with spaces. An empty field takes the value that it shows in grey.`,
      tex`Until you type a number, Samples follows End and Stretch if a chart shows the oscillation, so as to resolve its period of $2\pi$, and that of a faster drive.`,
    ],
  },
  {
    title: 'Long runs',
    blocks: [
      tex`Runs wait their turn in the queue, where you can reorder, pause and cancel them. The machine stays awake meanwhile. The running one is checkpointed every minute and when you quit, and goes on at the next start, even after a power cut, to the very same numbers.`,
      tex`If the project is saved and has no other changes, each result is written to its file as it arrives, unless it replaces another. Otherwise it is kept safe until you save. You may open another project meanwhile.`,
      tex`For a cluster, Export writes a folder with a Slurm job array. Open the merged file here when it is done.`,
    ],
  },
]
