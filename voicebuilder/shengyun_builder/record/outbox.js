// Takes that the server has not yet saved. They outlast the page, where the browser allows it.

const finished = request => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

export class Outbox {
  takes = [];
  #database;

  async open() {
    try {
      const request = indexedDB.open("recorder");
      request.onupgradeneeded = () => request.result.createObjectStore("takes", { keyPath: "id" });
      this.#database = await finished(request);
    } catch { /* they are then kept in memory alone */ }
    this.takes = await this.#stored(store => store.getAll()) ?? [];
    addEventListener("beforeunload", event => this.takes.length && event.preventDefault());
  }

  async #stored(change) {
    try {
      return await finished(change(this.#database.transaction("takes", "readwrite").objectStore("takes")));
    } catch { /* as above */ }
  }

  async add(take) {
    this.takes.push(Object.assign(take, { id: Date.now() + Math.random() }));
    await this.#stored(store => store.put(take));
  }

  async remove(take) {
    this.takes = this.takes.filter(other => other !== take);
    await this.#stored(store => store.delete(take.id));
  }
}
