// The rules for β of Nocedal and Wright, §5.2, with M⁻¹ in the products between gradients.

/** The products of one step, from gradient g to g₊ along p, with y = g₊ − g. */
export interface StepProducts {
  /** gᵀM⁻¹g */
  readonly rho: number;
  /** g₊ᵀM⁻¹g₊ */
  readonly rhoNext: number;
  /** g₊ᵀM⁻¹g */
  readonly overlap: number;
  /** gᵀp */
  readonly slope: number;
  /** g₊ᵀp */
  readonly slopeNext: number;
}

/** The rules by which {@link nonlinearCg} mixes the last direction into the next. */
export type BetaRule =
  | "fletcherReeves"
  | "polakRibiere"
  | "polakRibierePlus"
  | "hestenesStiefel"
  | "hybridFrPr"
  | "daiYuan"
  | "hagerZhang";

const fletcherReeves = ({ rho, rhoNext }: StepProducts): number => rhoNext / rho;
const polakRibiere = ({ rho, rhoNext, overlap }: StepProducts): number => (rhoNext - overlap) / rho;

/** The three that divide by yᵀp are used only after a successful search, which makes it positive. */
export const betaRules: Record<BetaRule, (products: StepProducts) => number> = {
  fletcherReeves,
  polakRibiere,
  polakRibierePlus: (products) => Math.max(polakRibiere(products), 0),
  hestenesStiefel: ({ rhoNext, overlap, slope, slopeNext }) =>
    (rhoNext - overlap) / (slopeNext - slope),
  hybridFrPr(products) {
    const limit = fletcherReeves(products);
    return Math.min(Math.max(polakRibiere(products), -limit), limit);
  },
  daiYuan: ({ rhoNext, slope, slopeNext }) => rhoNext / (slopeNext - slope),
  hagerZhang({ rho, rhoNext, overlap, slope, slopeNext }) {
    const rise = slopeNext - slope;
    return (rhoNext - overlap - 2 * (rhoNext - 2 * overlap + rho) * (slopeNext / rise)) / rise;
  },
};
