export const TINY_RSA = `tiny                                                                    T1
             3             1             1             1             0
RSA                        2             2             3             0
(3I2)           (3I2)           (3E8.1)
 1 3 4
 1 2 2
 0.4E+01-0.1E+01 0.3E+01
`;

/** A tar archive of files given as text or bytes. */
export function tar(files) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const data = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(path);
    header.write(data.length.toString(8).padStart(11, "0"), 124);
    header.write("        0", 148);
    header.write("ustar\u000000", 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte)
        .toString(8)
        .padStart(6, "0")}\0`,
      148,
    );
    return [header, data, Buffer.alloc((512 - (data.length % 512)) % 512)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}
