<!-- A route whose script and style sheet come in files of their own. -->
<template>
  <h1>Lazy</h1>
</template>

<style scoped>
h1 {
  color: rgb(0, 0, 200);
}
</style>
