// Takes that the server has not yet saved. They outlast the page, where the browser allows it.

const finished = request => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

export class Outbox {
  takes = [];
  // The takes of other folders that have used this port. They wait for those to come back.
  others = [];
  #folder;
  #database;

  // `isMissing` tells whether a text is a line of the folder that has no take yet.
  async open(folder, isMissing) {
    this.#folder = folder;
    try {
      const request = indexedDB.open("recorder");
      request.onupgradeneeded = () => request.result.createObjectStore("takes", { keyPath: "id" });
      this.#database = await finished(request);
    } catch { /* they are then kept in memory alone */ }
    // A stored take may name no folder. It is then sent only where it would replace nothing.
    const isOurs = take => take.folder ? take.folder === folder : isMissing(take.text);
    const all = await this.#stored(store => store.getAll()) ?? [];
    [this.takes, this.others] = [all.filter(isOurs), all.filter(take => !isOurs(take))];
    addEventListener("beforeunload", event => this.takes.length && event.preventDefault());
  }

  async #stored(change) {
    try {
      return await finished(change(this.#database.transaction("takes", "readwrite").objectStore("takes")));
    } catch { /* as above */ }
  }

  async add(take) {
    this.takes.push(Object.assign(take, { id: Date.now() + Math.random(), folder: this.#folder }));
    await this.#stored(store => store.put(take));
  }

  async remove(take) {
    this.takes = this.takes.filter(other => other !== take);
    await this.#stored(store => store.delete(take.id));
  }
}
