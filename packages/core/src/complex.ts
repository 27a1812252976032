/** A complex scalar. Recurrences that serve both fields use it with `im` = 0 for real problems. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A coefficient of a vector. */
export type Scalar = number | Complex;

export const realPart = (a: Scalar): number => (typeof a === "number" ? a : a.re);
export const imaginaryPart = (a: Scalar): number => (typeof a === "number" ? 0 : a.im);

/** Arithmetic on real and complex scalars. */
export const complex = {
  of: (re: number, im: number = 0): Complex => ({ re, im }),
  re: realPart,
  im: imaginaryPart,
  add: (a: Scalar, b: Scalar): Complex => ({
    re: realPart(a) + realPart(b),
    im: imaginaryPart(a) + imaginaryPart(b),
  }),
  sub: (a: Scalar, b: Scalar): Complex => ({
    re: realPart(a) - realPart(b),
    im: imaginaryPart(a) - imaginaryPart(b),
  }),
  neg: (a: Scalar): Complex => ({ re: -realPart(a), im: -imaginaryPart(a) }),
  conj: (a: Scalar): Complex => ({ re: realPart(a), im: -imaginaryPart(a) }),
  abs: (a: Scalar): number =>
    imaginaryPart(a) === 0 ? Math.abs(realPart(a)) : Math.hypot(realPart(a), imaginaryPart(a)),
  mul: (a: Scalar, b: Scalar): Complex => ({
    re: realPart(a) * realPart(b) - imaginaryPart(a) * imaginaryPart(b),
    im: realPart(a) * imaginaryPart(b) + imaginaryPart(a) * realPart(b),
  }),
  /** Divides through the unit vector of b, so that |b|² is never formed. */
  div(a: Scalar, b: Scalar): Complex {
    const [re, im] = [realPart(b), imaginaryPart(b)];
    if (im === 0) return { re: realPart(a) / re, im: imaginaryPart(a) / re };
    const size = Math.hypot(re, im);
    const turned = complex.mul(a, { re: re / size, im: -im / size });
    return { re: turned.re / size, im: turned.im / size };
  },
};
