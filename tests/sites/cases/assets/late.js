window.lateScript = 'ran';
