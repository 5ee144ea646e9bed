document.getElementById("copy")?.addEventListener("click", async () => {
  const token = document.getElementById("token");
  const status = document.getElementById("copied");
  try {
    await navigator.clipboard.writeText(token.textContent);
    status.textContent = "Copied.";
  } catch {
    getSelection().selectAllChildren(token);
    status.textContent = "Selected: copy it with your keyboard.";
  }
});
