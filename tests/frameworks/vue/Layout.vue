<!-- What every page has around it. -->
<script setup>
import { ref } from 'vue';

const clicks = ref(0);
</script>

<template>
  <nav>
    <RouterLink to="/">Home</RouterLink>
    <RouterLink to="/lazy">Lazy</RouterLink>
    <RouterLink to="/orders/7">Order</RouterLink>
  </nav>
  <button @click="clicks++">Clicks: {{ clicks }}</button>
  <RouterView />
</template>

<style>
h1 {
  color: rgb(0, 100, 0);
}
</style>
