// Asks the browser where it is.

/** @returns {Promise<{lat: number, lon: number}>} */
export function currentPosition() {
  return new Promise((resolve, reject) => {
    if (!isSecureContext) throw new Error("Browsers give their position only to pages on HTTPS or localhost. Open this page over HTTPS.");
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve({ lat: Number(coords.latitude.toFixed(6)), lon: Number(coords.longitude.toFixed(6)) }),
      (error) => reject(new Error(error.code === error.PERMISSION_DENIED
        ? "This page may not use your position. Allow it in the browser's site settings, and try again."
        : "The browser could not find your position. Turn on location services, and try again.")),
      { enableHighAccuracy: true, timeout: 30_000 },
    );
  });
}
