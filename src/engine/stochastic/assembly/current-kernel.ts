// The build puts the kernel that it is compiling in place of this one, so that legs.ts calls it directly.
// `beginLeg` prepares a leg, `runLeg` says whether it has reached the leg's end, and `observeC2` sets each lane's C₂.
export { beginLeg, observeC2, runLeg } from './split'
